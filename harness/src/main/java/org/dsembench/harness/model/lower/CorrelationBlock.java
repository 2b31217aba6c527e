package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Lkj;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;

/**
 * Deviations or residuals with an LKJ prior on their correlations, or an inverse-Wishart prior on their covariances.
 * The matrix has its rows in the order in which the members are built, and is reported in the order in which the
 * descriptor lists them. The prior is the same for every order.
 *
 * <p>An inverse-Wishart density with a scale of zero is |Σ|^(−(df + p + 1)/2). That is an LKJ density with the shape 1
 * − (df + p + 1)/2, times σ^(−df − 1) for each SD. With a positive scale it needs {@link Bartlett}'s parameters.
 */
final class CorrelationBlock {
    /** Every correlation matrix is equally likely under this prior. */
    private static final String DEFAULT_PRIOR = "lkj(1)";

    private record Wishart(double scale, double degrees) {}

    private final String prefix;
    private final List<Scope.Element> members;
    private final YamlNode.Section entry;
    private final Scope scope;
    private final double shape;
    private final Optional<Wishart> wishart;
    private final Optional<Bartlett> bartlett;
    private final Parameters parameters;
    /** The index among the sampled parameters of each member's SD, if this block is that SD's prior. */
    private final Map<String, Integer> sds = new HashMap<>();

    private final Lkj matrix;

    private final List<String> rows = new ArrayList<>();
    private final List<Expression> deviates = new ArrayList<>();

    /** A block whose partial correlations will be the parameters from {@code firstParameter} on. */
    CorrelationBlock(
            String prefix,
            List<Scope.Element> members,
            YamlNode.Section entry,
            Scope scope,
            Parameters parameters,
            int firstParameter) {
        this.parameters = parameters;
        this.prefix = prefix;
        this.members = members;
        this.entry = entry;
        this.scope = scope;
        Scope.Bound prior = scope.bind(entry.get("prior").orElse(new YamlNode.Text(entry.place(), DEFAULT_PRIOR)));
        if (!(prior.syntax() instanceof Syntax.Call call
                && List.of("lkj", "inverse_wishart").contains(call.function()))) {
            throw prior.scope()
                    .error(
                            "the prior of a correlation block is lkj(shape), as in lkj(1), or inverse_wishart(scale, df)");
        }
        wishart = call.function().equals("lkj") ? Optional.empty() : Optional.of(wishart(call, prior.scope()));
        shape = wishart.map(w -> 1 - (w.degrees() + members.size() + 1) / 2)
                .orElseGet(() -> shape(call, prior.scope()));
        matrix = new Lkj(members.size(), firstParameter);

        bartlett = wishart.filter(w -> w.scale() > 0).map(w -> new Bartlett(matrix, w.scale(), w.degrees()));
        ModelLimit.PROPER_WISHART.check(bartlett.isPresent() ? members.size() : 0, entry.place());
    }

    private static double shape(Syntax.Call call, Scope scope) {
        double shape =
                scope.number(Arithmetic.arguments(call, "lkj(shape)", scope).get(0));
        if (!(shape > 0 && Double.isFinite(shape))) {
            throw scope.error("in lkj(shape), shape must be positive, not " + SyntaxText.number(shape));
        }
        return shape;
    }

    private static Wishart wishart(Syntax.Call call, Scope scope) {
        List<Syntax> arguments = Arithmetic.arguments(call, "inverse_wishart(scale, df)", scope);
        Wishart wishart = new Wishart(scope.number(arguments.get(0)), scope.number(arguments.get(1)));
        if (!Double.isFinite(wishart.scale() + wishart.degrees()) || wishart.scale() < 0) {
            throw scope.error("in inverse_wishart(scale, df), both must be finite, and scale cannot be negative");
        }
        return wishart;
    }

    boolean isWishart() {
        return wishart.isPresent();
    }

    /** Makes this block the prior of the members' SDs, which have these names. */
    void takeSds(List<String> names) {
        for (int k = 0; k < names.size(); k++) {
            sds.put(members.get(k).flatName(), parameters.handOver(names.get(k), entry.place()));
        }
    }

    /** Makes a member, by its flat name, the next row. After that its SD is known. */
    void addRow(String member) {
        int row = rows.size();
        rows.add(member);
        Integer index = sds.get(member);
        if (index == null) {
            return;
        }
        DeclaredParameter sd = parameters.sampledParameters().get(index);
        Expression sampledSd = new Expression.ParameterValue(index);
        String name = sd.parameter().name();
        if (bartlett.isEmpty()) {
            Prior prior = new Prior.InverseGamma(wishart.orElseThrow().degrees() / 2, 0, 2);
            parameters.define(index, new Parameter(name, prior), sd.truth(), sampledSd);
        } else {
            Bartlett factor = bartlett.get();
            factor.addRow(sampledSd, sd.truth(), trueCorrelations()[row]);
            parameters.define(
                    index,
                    new Parameter(row == 0 ? name : "partial_" + name, factor.sdPrior(row)),
                    factor.trueSd(row),
                    factor.sd(row));
        }
    }

    int parameterCount() {
        return members.size() * (members.size() - 1) / 2;
    }

    /** Correlates the latest row's effect with the earlier members, by regressing it on their deviates. */
    Effect correlate(Effect effect) {
        return bartlett.map(b -> b.correlate(effect, deviates)).orElseGet(() -> matrix.correlate(effect, deviates));
    }

    /** Records the latest row's standardised residual, on which later rows are regressed. */
    void addDeviate(Expression deviate) {
        deviates.add(deviate);
    }

    boolean isComplete() {
        return rows.size() == members.size();
    }

    /** The correlation of two members, by their places in the list. */
    Expression correlation(int first, int second) {
        return bartlett.map(b -> b.correlation(row(first), row(second)))
                .orElseGet(() -> matrix.correlation(row(first), row(second)));
    }

    List<Quantity> reported() {
        return matrix.pairs().stream()
                .map(pair -> new Quantity(
                        name(members.get(pair.first()), members.get(pair.second())),
                        correlation(pair.first(), pair.second())))
                .toList();
    }

    List<DeclaredParameter> sampledParameters() {
        Optional<double[]> truths = entry.get("truth")
                .map(node -> matrix.partials(trueCorrelations())
                        .orElseThrow(() ->
                                node.place().error("these true correlations do not form a positive definite matrix")));
        List<DeclaredParameter> sampledParameters = new ArrayList<>();
        for (Lkj.Pair pair : matrix.pairs()) {
            String name = "partial_" + name(memberInRow(pair.first()), memberInRow(pair.second()));
            Prior prior = bartlett.isPresent() ? Bartlett.SLOPE_PRIOR : matrix.prior(pair, shape);
            double truth = bartlett.isPresent()
                    ? bartlett.get().trueSlope(pair)
                    : truths.map(all -> all[sampledParameters.size()]).orElse(Double.NaN);
            sampledParameters.add(new DeclaredParameter(
                    new Parameter(name, prior), DeclaredParameter.Kind.PARTIAL_CORRELATION, truth, entry.place()));
        }
        return sampledParameters;
    }

    /** Replaces this block's reported correlations and SDs, among the values of all parameters, by those that are sampled. */
    void toSampled(double[] values) {
        List<Lkj.Pair> pairs = matrix.pairs();
        double[][] correlations = new double[rows.size()][rows.size()];
        int next = matrix.firstParameter();
        for (Lkj.Pair pair : pairs) {
            correlations[row(pair.first())][row(pair.second())] = values[next];
            correlations[row(pair.second())][row(pair.first())] = values[next++];
        }
        double[] sampled = new double[pairs.size()];
        if (bartlett.isEmpty()) {
            Arrays.fill(sampled, Double.NaN);
            sampled = matrix.partials(correlations).orElse(sampled);
        } else {
            Bartlett factor = new Bartlett(
                    matrix, wishart.orElseThrow().scale(), wishart.orElseThrow().degrees());
            for (int row = 0; row < rows.size(); row++) {
                int sd = Objects.requireNonNull(sds.get(rows.get(row)));
                factor.addRow(new Expression.ParameterValue(sd), values[sd], correlations[row]);
                values[sd] = factor.trueSd(row);
            }
            Arrays.setAll(sampled, k -> factor.trueSlope(pairs.get(k)));
        }
        System.arraycopy(sampled, 0, values, matrix.firstParameter(), sampled.length);
    }

    String text() {
        List<String> names = members.stream().map(Scope.Element::name).toList();
        if (wishart.isPresent()) {
            return "cov(%s) ~ inverse_wishart(%s, %s)"
                    .formatted(
                            String.join(", ", names),
                            SyntaxText.number(wishart.get().scale()),
                            SyntaxText.number(wishart.get().degrees()));
        }
        return "cor(%s) ~ lkj(%s)".formatted(String.join(", ", names), SyntaxText.number(shape));
    }

    /** The true correlations among the rows so far; NaN if the descriptor gives none. */
    private double[][] trueCorrelations() {
        double[][] truth = new double[members.size()][members.size()];
        Arrays.stream(truth).forEach(row -> Arrays.fill(row, Double.NaN));
        YamlNode node = entry.get("truth").orElse(null);
        if (node == null) {
            return truth;
        }
        List<YamlNode> values = node.items();
        if (values.size() != parameterCount() && !(node instanceof YamlNode.Text)) {
            throw node.place()
                    .error("expected one correlation for all pairs, or the %s above the diagonal row by row, not %s"
                            .formatted(parameterCount(), values.size()));
        }
        int next = 0;
        for (Lkj.Pair pair : matrix.pairs()) {
            double value = scope.number(node instanceof YamlNode.Text ? node : values.get(next++));
            int first = row(pair.first());
            int second = row(pair.second());
            if (first >= 0 && second >= 0) {
                truth[first][second] = value;
                truth[second][first] = value;
            }
        }
        return truth;
    }

    private int row(int member) {
        return rows.indexOf(members.get(member).flatName());
    }

    private Scope.Element memberInRow(int row) {
        return members.stream()
                .filter(member -> member.flatName().equals(rows.get(row)))
                .findFirst()
                .orElseThrow();
    }

    /** The name under which the correlation of two members is reported. */
    String name(Scope.Element first, Scope.Element second) {
        return prefix + first.flatName() + "_" + second.flatName();
    }
}
