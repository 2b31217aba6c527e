package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Parser;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Variable;

/** Reads {@code correlations}: the elements off the diagonals of Σ and Ψ, at all three levels. */
final class Correlations {
    private static final List<String> KINDS = List.of("participants", "timepoints", "within", "initial");

    /**
     * One entry under {@code correlations}, for one value of its loop's index. It has a block with a prior, unless a
     * formula gives its value.
     */
    record Group(
            String kind,
            List<Scope.Element> members,
            YamlNode.Section entry,
            Scope scope,
            Optional<CorrelationBlock> block) {
        boolean isResidual() {
            return kind.equals("within") || kind.equals("initial");
        }
    }

    private final Symbols symbols;
    private final Equations equations;
    private final List<Group> groups = new ArrayList<>();
    private int nextParameter;

    /** Reads the entries, and assigns each correlated random effect to its block. */
    Correlations(List<YamlNode> entries, Scope scope, Symbols symbols, Equations equations) {
        this.equations = equations;
        this.symbols = symbols;
        nextParameter = symbols.parameters().sampledParameters().size();
        for (YamlNode node : entries) {
            YamlNode.Section entry = node.section()
                    .only("participants", "timepoints", "within", "initial", "prior", "truth", "value", "for");
            Optional<YamlNode> loop = entry.get("for");
            YamlNode passes = loop.isEmpty()
                    ? new YamlNode.Text(entry.place(), "0")
                    : new YamlNode.Text(
                            loop.get().place(), "0 for " + loop.get().text());
            scope.at(passes).expand(Parser.parse(passes)).forEach(pass -> read(entry, pass.scope()));
        }
    }

    List<Group> groups() {
        return groups;
    }

    /** The correlations that the blocks report, each with its members. */
    List<Specification.CorrelatedPair> pairs() {
        List<Specification.CorrelatedPair> pairs = new ArrayList<>();
        for (Group group : groups.stream().filter(g -> g.block().isPresent()).toList()) {
            Level level = group.isResidual() ? Level.WITHIN : level(group);
            List<Scope.Element> members = group.members();
            List<String> names = members.stream()
                    .map(member -> group.isResidual() || isOutcome(member, group) ? member.flatName() : member.name())
                    .toList();
            for (int a = 0; a < members.size(); a++) {
                for (int b = a + 1; b < members.size(); b++) {
                    pairs.add(new Specification.CorrelatedPair(
                            group.block().orElseThrow().name(members.get(a), members.get(b)),
                            level,
                            group.kind().equals("initial"),
                            names.get(a),
                            names.get(b)));
                }
            }
        }
        return pairs;
    }

    private static Level level(Group group) {
        return group.kind().equals("timepoints") ? Level.TIME : Level.PERSON;
    }

    /** The within-level correlations, each between the residuals of two variables. */
    List<Correlation> residuals(List<Variable> variables) {
        List<Correlation> all = new ArrayList<>();
        Set<List<Object>> pairs = new HashSet<>();
        for (Group group : groups.stream().filter(Group::isResidual).toList()) {
            boolean initial = group.kind().equals("initial");
            List<Integer> indices = group.members().stream()
                    .map(member -> residualOf(member, variables, initial))
                    .toList();
            for (int a = 0; a < indices.size(); a++) {
                for (int b = a + 1; b < indices.size(); b++) {
                    int first = Math.min(indices.get(a), indices.get(b));
                    int second = Math.max(indices.get(a), indices.get(b));
                    if (!pairs.add(List.of(first, second, initial))) {
                        throw group.scope()
                                .error("the correlation of %s and %s is given twice"
                                        .formatted(
                                                variables.get(first).name(),
                                                variables.get(second).name()));
                    }
                    Expression value =
                            group.block().isPresent() ? group.block().get().correlation(a, b) : value(group);
                    all.add(new Correlation(first, second, value, initial));
                    ModelLimit.CORRELATIONS.check(all.size(), group.entry().place());
                }
            }
        }
        return all;
    }

    private void read(YamlNode.Section entry, Scope scope) {
        List<String> kinds =
                KINDS.stream().filter(kind -> entry.get(kind).isPresent()).toList();
        if (kinds.size() != 1) {
            throw entry.place().error("expected exactly one of " + String.join(", ", KINDS) + ", with a list of names");
        }
        String kind = kinds.get(0);
        YamlNode names = entry.get(kind).orElseThrow();
        List<Scope.Element> listed = scope.elements(names);
        List<Scope.Element> members =
                listed.stream().flatMap(name -> family(name, kind)).toList();
        ModelLimit.BLOCK.check(members.size(), names.place());
        ModelLimit.CORRELATIONS.check(groups.size(), names.place());
        if (members.stream().map(Scope.Element::flatName).distinct().count() < members.size()) {
            throw names.place().error("a name is listed twice");
        } else if (members.size() < 2) {
            // A range that depends on a design factor may leave nothing to correlate.
            if (names.items().stream().noneMatch(item -> item.text().contains(":")) && members.equals(listed)) {
                throw names.place().error("expected at least two names to correlate");
            }
            return;
        }
        Group plain = new Group(kind, members, entry, scope.at(names), Optional.empty());
        if (entry.get("value").isPresent() && plain.isResidual()) {
            Parameters.forbid(entry, "value", "prior", "truth");
            groups.add(plain);
        } else if (entry.get("value").isEmpty()) {
            groups.add(new Group(kind, members, entry, plain.scope(), Optional.of(block(plain))));
        } else {
            throw entry.place().error("only residuals take a 'value'; leave it out to estimate these correlations");
        }
    }

    /** A name without indices stands for all its elements, unless something has exactly that name. */
    private Stream<Scope.Element> family(Scope.Element name, String kind) {
        List<Scope.Element> all = kind.equals("within") || kind.equals("initial")
                ? equations.elements()
                : Stream.concat(
                                symbols.parameters().declared().stream().map(Parameters.Declared::element),
                                equations.outcomes().stream())
                        .toList();
        List<Scope.Element> family = all.stream()
                .filter(element -> element.base().equals(name.name()))
                .map(element -> new Scope.Element(element.base(), element.indices(), name.scope()))
                .toList();
        return family.isEmpty() || family.contains(name) ? Stream.of(name) : family.stream();
    }

    private CorrelationBlock block(Group group) {
        String prefix = switch (group.kind()) {
            case "timepoints" -> "cor_time_";
            case "initial" -> "cor_initial_";
            default -> "cor_";
        };
        CorrelationBlock block = new CorrelationBlock(
                prefix, group.members(), group.entry(), group.scope(), symbols.parameters(), nextParameter);
        nextParameter += block.parameterCount();
        ModelLimit.PARAMETERS.check(nextParameter, group.entry().place());
        Level level = level(group);
        if (group.members().stream().anyMatch(member -> isOutcome(member, group))) {
            ModelLimit.OUTCOME_BLOCK.check(group.members().size(), group.entry().place());
        }
        if (block.isWishart()) {
            block.takeSds(group.members().stream()
                    .map(member -> nameOfSd(member, group, level))
                    .toList());
        }
        if (group.isResidual()) {
            group.members().forEach(member -> block.addRow(member.flatName()));
        } else {
            for (Scope.Element member : group.members()) {
                if (isOutcome(member, group)) {
                    symbols.outcomes().correlate(member, block);
                } else {
                    symbols.effects().correlate(member, level, block);
                }
            }
        }
        return block;
    }

    private boolean isOutcome(Scope.Element member, Group group) {
        return group.kind().equals("participants") && symbols.outcomes().has(member.flatName());
    }

    private String nameOfSd(Scope.Element member, Group group, Level level) {
        Parameters parameters = symbols.parameters();
        Optional<String> name = group.isResidual() || isOutcome(member, group)
                ? equations
                        .nameOfSd(member.flatName(), group.kind().equals("initial"))
                        .map(Scope.Element::name)
                        .filter(sd -> parameters
                                .declared(sd)
                                .filter(declared -> Parameters.BETWEEN_LEVELS.stream()
                                        .allMatch(at -> declared.deviation(at).isEmpty()))
                                .isPresent())
                : parameters.sd(parameters.require(member), level);
        return name.orElseThrow(() -> member.scope()
                .error(
                        "under inverse_wishart the SD of %s must be one parameter, the same for everyone, and not a formula"
                                .formatted(member.name())));
    }

    private Expression value(Group group) {
        Scope.Bound formula = group.scope().bind(group.entry().get("value").orElseThrow());
        Expression value = Lowering.value(symbols, Level.WITHIN, formula, "a correlation");
        symbols.parameters().requireCorrelation(value, formula);
        return value;
    }

    private int residualOf(Scope.Element member, List<Variable> variables, boolean initial) {
        String name = member.flatName();
        int index = symbols.variables().indexOf(name);
        if (index < 0) {
            throw member.scope()
                    .error(name + " has no equation under 'within'." + Spelling.hint(name, symbols.variables()));
        }
        Variable variable = variables.get(index);
        if (initial && variable.initial() == null) {
            throw member.scope().error(name + " has no equation under 'initial'");
        } else if ((initial ? variable.at(0) : variable.equation()).isExact()) {
            throw member.scope().error(name + " has no residual to correlate, since its equation is exact");
        }
        return index;
    }
}
