package org.dsembench.harness.analysis.paper;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One way to read the paper where its text leaves open what its programs did.
 *
 * @param standIns for some of the paper's samplers, the sampler of ours that is compared with it in place of its namesake
 */
public record PaperInterpretation(Map<String, String> standIns) {
    /** Each of the paper's samplers is compared with ours of the same name. */
    public static final PaperInterpretation LITERAL = new PaperInterpretation(Map.of());

    /** Every combination of the stand-ins in {@code stand-ins.csv}, beginning with {@link #LITERAL}. */
    public static final List<PaperInterpretation> ALL = combinations();

    /** The interpretation in words, such as "with gibbs-glm for gibbs". */
    public String description() {
        if (standIns.size() == 1) {
            String published = standIns.keySet().iterator().next();
            return "with " + ours(published) + " for " + published;
        }
        return standIns.isEmpty()
                ? "with " + String.join(" and ", namesakes())
                : "with " + String.join(" and ", standIns.values());
    }

    /** The sampler of ours that is compared with one of the paper's. */
    public String ours(String published) {
        return standIns.getOrDefault(published, published);
    }

    /** The samplers for which there are stand-ins. The paper does not say that they are what it ran. */
    private static List<String> namesakes() {
        return PublishedRow.in("stand-ins.csv").stream()
                .map(PublishedRow::sampler)
                .toList();
    }

    private static List<PaperInterpretation> combinations() {
        List<PaperInterpretation> all = new ArrayList<>(List.of(LITERAL));
        for (PublishedRow row : PublishedRow.in("stand-ins.csv")) {
            for (PaperInterpretation without : List.copyOf(all)) {
                Map<String, String> standIns = new LinkedHashMap<>(without.standIns);
                standIns.put(row.sampler(), row.text("stand_in"));
                all.add(new PaperInterpretation(standIns));
            }
        }
        return List.copyOf(all);
    }
}
