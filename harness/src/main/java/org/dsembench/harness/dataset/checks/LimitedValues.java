package org.dsembench.harness.dataset.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.DataWarning;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.time.FileOrigin;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Response;

/** Checks a file's values against the categories of ordinal responses and the limits of censored ones. */
public record LimitedValues(Model model, Dataset data, FileOrigin origin) {
    private static final int MAX_NAMED = 3;

    /** Throws an {@link InputException} for an impossible value, and warns of categories that nobody uses. */
    public List<DataWarning> check(String file) {
        List<DataWarning> warnings = new ArrayList<>();
        List<Response> responses = model.responses();
        for (int u = 0; u < responses.size(); u++) {
            Response response = responses.get(u);
            if (response.isLimited()) {
                int[] counts = count(u, response, file);
                if (response instanceof Response.Ordinal ordinal) {
                    String column = origin.column(u);
                    unusedCategories(u, ordinal, counts, file)
                            .ifPresent(text -> warnings.add(new DataWarning(text, column)));
                }
            }
        }
        return warnings;
    }

    /** The number of responses in each category or censored range. */
    private int[] count(int indicator, Response response, String file) {
        int[] counts = new int[response.intervals().size()];
        List<String> impossible = new ArrayList<>();
        for (int person = 0; person < data.participants(); person++) {
            for (int t = 0; t < data.length(person); t++) {
                double value = data.response(person, t, indicator);
                if (!Double.isNaN(value) && !response.allows(value)) {
                    impossible.add(origin.cell(person, t, indicator));
                } else if (response.intervalOf(value) != Response.NO_INTERVAL) {
                    counts[response.intervalOf(value)]++;
                }
            }
        }
        if (!impossible.isEmpty()) {
            String allowed = response instanceof Response.Ordinal ordinal
                    ? "outside its categories "
                            + ShortList.of(
                                    ordinal.categories().stream()
                                            .map(Numbers::exact)
                                            .toList(),
                                    12,
                                    ", ")
                    : "beyond the limits at which it is censored";
            throw new InputException(
                    ("%s: column %s has %s %s: %s. Change its entry under 'responses', or declare a code with --missing."
                                    + " The entry holds for the values after any --subtract, --divide and --repeats mean.")
                            .formatted(
                                    file,
                                    CellText.quote(origin.column(indicator)),
                                    DataNotes.count(impossible.size(), "value"),
                                    allowed,
                                    ShortList.of(impossible, MAX_NAMED, ", ")));
        }
        return counts;
    }

    private Optional<String> unusedCategories(int indicator, Response.Ordinal response, int[] counts, String file) {
        List<String> unusedCategories = IntStream.range(0, counts.length)
                .filter(k -> counts[k] == 0)
                .mapToObj(k -> Numbers.exact(response.categories().get(k)))
                .toList();
        if (unusedCategories.isEmpty()) {
            return Optional.empty();
        }
        String what = "Nobody uses the %s %s of column %s"
                .formatted(
                        unusedCategories.size() == 1 ? "category" : "categories",
                        ShortList.of(unusedCategories, 12, ", "),
                        CellText.quote(origin.column(indicator)));
        String remedy = " List only the categories that occur under 'responses'.";
        Prior prior = response.prior();
        if (unusedCategories.size() >= counts.length - 1) {
            return Optional.of(what + ". An item that never varies says nothing of the dynamics; leave it out.");
        } else if (prior != null && !prior.isProper() && (counts[0] == 0 || counts[counts.length - 1] == 0)) {
            throw new InputException(
                    file + ": " + what + ", so under an improper prior a threshold has no posterior." + remedy);
        }
        return prior == null
                ? Optional.empty()
                : Optional.of(what
                        + ". The thresholds around an unused category close up, and one beyond the last used category rests on its prior."
                        + remedy);
    }
}
