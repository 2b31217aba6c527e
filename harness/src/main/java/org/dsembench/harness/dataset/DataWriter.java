package org.dsembench.harness.dataset;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.model.descriptor.Days;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/**
 * Writes a dataset as {@code id,time,y1,...} and then its given covariates, with digits enough to read back the same
 * bits.
 */
public final class DataWriter {
    private DataWriter() {}

    public static void write(Model model, Dataset data, Writer out) throws IOException {
        write(model, data, Optional.empty(), out);
    }

    /** Writes simulated data. If they need it, a day and a beep follow the time, and the night's steps have no rows. */
    public static void write(Model model, Dataset data, Days days, Writer out) throws IOException {
        write(model, data, Optional.of(days).filter(Days::needsColumns), out);
    }

    private static void write(Model model, Dataset data, Optional<Days> days, Writer out) throws IOException {
        StringBuilder line = new StringBuilder(days.isPresent() ? "id,time,day,beep" : "id,time");
        Arrays.stream(model.indicators())
                .forEach(v -> line.append(',').append(model.variables().get(v).name()));
        List<Covariate> covariates = model.givenCovariates();
        covariates.forEach(covariate -> line.append(',').append(covariate.name()));
        out.append(line).append('\n');
        for (int person = 0; person < data.participants(); person++) {
            for (int t = 0; t < data.occasions(); t++) {
                if (days.isPresent() && days.get().isAtNight(t)) {
                    continue;
                }
                line.setLength(0);
                line.append(person + 1).append(',').append(t + 1);
                if (days.isPresent()) {
                    line.append(',').append(days.get().day(t) + 1);
                    line.append(',').append(days.get().beep(t) + 1);
                }
                for (int u = 0; u < data.indicators(); u++) {
                    double response = data.response(person, t, u);
                    line.append(',').append(Double.isNaN(response) ? "NA" : Double.toString(response));
                }
                for (int c = 0; c < covariates.size(); c++) {
                    line.append(',').append(data.covariate(person, t, c));
                }
                out.append(line).append('\n');
            }
        }
    }
}
