package org.dsembench.harness.tools.fit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.model.lower.PriorSyntax;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;

/** The priors that a fit chose where its descriptor left them out, written as a descriptor would state them. */
record ChosenPriors(List<Parameter> parameters) {
    private static final MathContext SHOWN_DIGITS = new MathContext(3);

    /** The priors with all their digits. */
    Table table() {
        Table table = new Table("parameter", "prior");
        parameters.forEach(parameter -> table.add(parameter.name(), PriorSyntax.write(parameter.prior())));
        return table;
    }

    /** The rounded priors, with a line for each family of parameters such as {@code phi[r, c]}. */
    List<String> lines() {
        return List.copyOf(parameters.stream()
                .collect(Collectors.groupingBy(
                        parameter -> parameter.name().replaceFirst("\\[.*", ""),
                        LinkedHashMap::new,
                        Collectors.mapping(
                                parameter -> parameter.name() + " ~ " + PriorSyntax.write(rounded(parameter.prior())),
                                Collectors.joining("; "))))
                .values());
    }

    /** Rounds the SD to three digits, and the mean to the same decimal place. */
    private static Prior rounded(Prior prior) {
        Prior.Normal normal = (Prior.Normal) prior;
        BigDecimal sd = new BigDecimal(normal.sd(), SHOWN_DIGITS);
        int decimals = sd.scale() + SHOWN_DIGITS.getPrecision() - sd.precision();
        BigDecimal mean = BigDecimal.valueOf(normal.mean()).setScale(decimals, RoundingMode.HALF_EVEN);
        return new Prior.Normal(mean.doubleValue(), sd.doubleValue(), prior.lower(), prior.upper());
    }
}
