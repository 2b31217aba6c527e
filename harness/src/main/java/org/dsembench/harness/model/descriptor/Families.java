package org.dsembench.harness.model.descriptor;

import java.util.List;
import java.util.regex.Pattern;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;

/** Finds what a key of the descriptor names: one thing, or all elements of a family such as {@code y} or {@code phi}. */
final class Families {
    private Families() {}

    /** @param what the kind of thing that the names stand for, for the error if none matches */
    static List<String> members(Scope.Element key, List<String> names, String what) {
        Pattern family = Pattern.compile(Pattern.quote(key.name()) + "(\\[.*|\\d[\\d_]*)");
        List<String> exact = names.stream()
                .filter(name -> name.equals(key.name()) || name.equals(key.flatName()))
                .toList();
        List<String> members = exact.isEmpty()
                ? names.stream().filter(family.asMatchPredicate()).toList()
                : exact;
        if (members.isEmpty()) {
            throw key.scope()
                    .error("expected %s, not %s.%s"
                            .formatted(what, YamlNode.quote(key.name()), Spelling.hint(key.name(), names)));
        }
        return members.stream().distinct().toList();
    }
}
