package org.dsembench.harness.analysis.paper;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the paper's programs may have done where its text leaves room: which of our samplers stands for each of its own. */
public enum PaperInterpretation {
    LITERAL("as described", false, false),
    INNOVATIONS("with nuts-innovations for nuts-joint", true, false),
    GLM("with gibbs-glm for gibbs", false, true),
    BOTH("with nuts-innovations and gibbs-glm", true, true);

    private final String description;
    private final boolean innovations;
    private final boolean glm;

    PaperInterpretation(String description, boolean innovations, boolean glm) {
        this.description = description;
        this.innovations = innovations;
        this.glm = glm;
    }

    public String description() {
        return description;
    }

    /** The sampler that stands for one of the paper's. */
    public String ours(String published) {
        if (innovations && published.equals("nuts-joint")) {
            return "nuts-innovations";
        }
        return glm && published.equals("gibbs") ? "gibbs-glm" : published;
    }

    /** This reading's matches that have runs. There are none unless each of its stand-ins has some. */
    public List<PublishedMatch> among(List<PublishedMatch> matches) {
        List<PublishedMatch> own = matches.stream()
                .filter(match -> match.ours().tally().ended() > 0
                        && match.ours().sampler().equals(ours(match.paper().sampler())))
                .toList();
        long standIns = own.stream()
                .filter(match -> !match.isLiteral())
                .map(match -> match.ours().sampler())
                .distinct()
                .count();
        return standIns == (innovations ? 1 : 0) + (glm ? 1 : 0) ? own : List.of();
    }

    /** For all of an experiment's cells: the first that reproduces the most of them and leaves none out. */
    public static PaperInterpretation best(List<PublishedMatch> matches) {
        Set<PublishedCell> described = LITERAL.covered(matches);
        return Stream.of(values())
                .filter(reading -> reading.covered(matches).containsAll(described))
                .max(Comparator.<PaperInterpretation>comparingLong(
                                reading -> PublishedMatch.reproduced(reading.among(matches)))
                        .thenComparing(Comparator.reverseOrder()))
                .orElseThrow();
    }

    private Set<PublishedCell> covered(List<PublishedMatch> matches) {
        return among(matches).stream().map(PublishedMatch::paper).collect(Collectors.toSet());
    }
}
