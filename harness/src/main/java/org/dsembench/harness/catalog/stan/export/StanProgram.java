package org.dsembench.harness.catalog.stan.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/** A model as a Stan program. The program depends on no dataset, so one build of it serves a whole study. */
public final class StanProgram {
    private static final List<Level> BETWEEN = List.of(Level.PERSON, Level.TIME);

    private final Model model;
    private final SeriesEquations series;
    private final StanNames names;
    private final StanPopulation population;
    private final StanFormulas formulas;
    private final String source;

    private StanProgram(Model model, boolean withBreaks, StanForm form, StanNames names) {
        if (model.hasLimitedResponses()) {
            throw new Inexpressible("ordinal, binary and censored responses cannot be written in Stan yet;"
                    + " fit them with " + BuiltInSamplers.recommended());
        }
        this.model = model;
        this.names = names;
        series = new SeriesEquations(model, withBreaks);
        population = new StanPopulation(model, names);
        formulas = new StanFormulas(series, names, population);
        formulas.definePersonEffects();
        List<String> timeEffects = formulas.defineTimeEffects();
        WithinLevel within = form == StanForm.KALMAN
                ? new KalmanLines(series, formulas).write()
                : new JointLines(series, formulas, names).write();
        List<String> lines = new ArrayList<>();
        addBlock(lines, "data", List.of(dataDeclarations()));
        addBlock(lines, "transformed data", List.of(within.transformedData()));
        addBlock(lines, "parameters", List.of(population.declarations(), deviates(true), within.parameters()));
        List<String> person = Stream.concat(
                        formulas.declarations(StanFormulas.Reach.PERSON).stream(), within.person().stream())
                .toList();
        addBlock(
                lines,
                "model",
                List.of(
                        formulas.declarations(StanFormulas.Reach.POPULATION),
                        within.model(),
                        timeEffects,
                        population.priors(),
                        deviates(false),
                        forEachRow(person, within.occasion())));
        addBlock(lines, "generated quantities", List.of(population.generated(formulas)));
        source = names.resolve(indented(lines));
    }

    /**
     * The program in which population parameters have their own names, wherever Stan allows those.
     *
     * @throws IllegalArgumentException if there is a {@link #refusal}
     */
    public static StanProgram of(Model model, Dataset data, StanForm form) {
        return new StanProgram(model, data.hasBreaks(), form, new StanNames(""));
    }

    /**
     * The program with a suffix on each of the user's names, since old versions of Stan reserve the names of all their
     * functions.
     */
    public static StanProgram forAnyVersion(Model model, Dataset data, StanForm form) {
        return new StanProgram(model, data.hasBreaks(), form, new StanNames("_v"));
    }

    /** Why the model cannot be written in this form, if so. */
    public static Optional<String> refusal(Model model, StanForm form) {
        try {
            StanProgram unused = new StanProgram(model, false, form, new StanNames(""));
            return Optional.empty();
        } catch (Inexpressible e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /** The program, under some lines of comment. */
    public String source(List<String> heading) {
        return heading.stream()
                        .map(line -> StanNames.comment(line).strip() + "\n")
                        .collect(Collectors.joining())
                + source;
    }

    /** Stan's name for each element of {@link Model#reported()}, such as {@code phi[1,2]}. */
    public List<String> reported() {
        return population.reported().stream().map(name -> name.replace(" ", "")).toList();
    }

    /** The data in long form. Each participant's rows end at their last response. */
    public StanValues data(Dataset data) {
        int people = data.participants();
        int[] cells = IntStream.range(0, people)
                .flatMap(person -> IntStream.range(0, data.length(person)).map(t -> person * data.occasions() + t))
                .toArray();
        double[] y = Arrays.stream(cells)
                .boxed()
                .flatMapToDouble(cell -> IntStream.range(0, data.indicators())
                        .mapToDouble(u -> data.response(cell / data.occasions(), cell % data.occasions(), u)))
                .toArray();
        double[] before = new double[people];
        Arrays.setAll(before, person -> person == 0 ? 0 : before[person - 1] + data.length(person - 1));
        StanValues values = new StanValues();
        values.put(names.resolve("$N"), people);
        values.put(names.resolve("$T"), data.occasions());
        values.put(names.resolve("$U"), data.indicators());
        values.put(names.resolve("$R"), cells.length);
        values.put(
                names.resolve("$occasions"),
                IntStream.range(0, people).mapToDouble(data::length).toArray(),
                people);
        values.put(names.resolve("$before"), before, people);
        values.put(
                names.resolve("$position"),
                IntStream.range(0, data.occasions())
                        .mapToDouble(t -> series.position(data, t))
                        .toArray(),
                data.occasions());
        values.put(
                names.resolve("$y"),
                Arrays.stream(y).map(x -> Double.isNaN(x) ? 0 : x).toArray(),
                cells.length,
                data.indicators());
        values.put(
                names.resolve("$observed"),
                Arrays.stream(y).map(x -> Double.isNaN(x) ? 0 : 1).toArray(),
                cells.length,
                data.indicators());
        for (int c = 0; c < model.covariates().size(); c++) {
            int covariate = c;
            IntStream units = switch (model.covariates().get(c).level()) {
                case PERSON -> IntStream.range(0, people).map(person -> person * data.occasions());
                case TIME -> IntStream.range(0, data.occasions());
                case WITHIN -> Arrays.stream(cells);
            };
            double[] x = units.mapToDouble(
                            cell -> data.covariate(cell / data.occasions(), cell % data.occasions(), covariate))
                    .toArray();
            values.put(formulas.covariates().get(c), x, x.length);
        }
        return values;
    }

    /** A point's parameters and deviates as initial values. Stan chooses the values that are NaN in the point. */
    public StanValues initial(Point point) {
        StanValues values = new StanValues();
        population.addValues(point.parameters(), values);
        for (Level level : BETWEEN) {
            double[][] deviates = point.deviates(level);
            for (int e = 0; e < deviates.length; e++) {
                values.put(formulas.deviates(level).get(e), deviates[e], deviates[e].length);
            }
        }
        return values.withoutUnknown();
    }

    /** The loop over participants and their occasions. */
    static List<String> forEachRow(List<String> person, List<String> occasion) {
        List<String> row = Stream.concat(Stream.of("int $r = $before[$i] + $t;"), occasion.stream())
                .toList();
        List<String> body = new ArrayList<>(person);
        body.addAll(StanFormulas.braced("for ($t in 1:$occasions[$i]) ", row));
        return StanFormulas.braced("for ($i in 1:$N) ", body);
    }

    private List<String> dataDeclarations() {
        String indicators = Arrays.stream(model.indicators())
                .mapToObj(v -> model.variables().get(v).name())
                .collect(Collectors.joining(", "));
        List<String> lines = new ArrayList<>("""
                int<lower=1> $N;  // participants
                int<lower=1> $T;  // occasions of the grid
                int<lower=%1$s, upper=%1$s> $U;  %2$s
                int<lower=0> $R;  // rows: one participant's occasions after another's
                array[$N] int<lower=0, upper=$T> $occasions;  // up to each one's last response
                array[$N] int<lower=0, upper=$R> $before;  // rows before each one's first
                array[$T] int<lower=0> $position;  // %3$s
                matrix[$R, $U] $y;  // any number where it is missing
                array[$R, $U] int<lower=0, upper=1> $observed;""".formatted(
                model.indicators().length,
                StanNames.comment("responses: " + indicators),
                series.restart().isEmpty()
                        ? "steps since the first occasion or the latest break"
                        : "which equations hold: from 0 the start's, from %d those after a break, from %d the usual ones"
                                .formatted(model.maximumLag(), series.lastPosition())).lines().toList());
        for (int c = 0; c < model.covariates().size(); c++) {
            Covariate covariate = model.covariates().get(c);
            String name = formulas.covariates().get(c);
            lines.add("vector[" + size(covariate.level()) + "] " + name + ";"
                    + (name.equals(covariate.name()) ? "" : "  " + StanNames.comment(covariate.name())));
        }
        return lines;
    }

    /** The declarations of the standardised random effects if {@code declare}, and otherwise their priors. */
    private List<String> deviates(boolean declare) {
        return BETWEEN.stream()
                .flatMap(level -> formulas.deviates(level).stream()
                        .map(z -> declare ? "vector[" + size(level) + "] " + z + ";" : z + " ~ std_normal();"))
                .toList();
    }

    private static String size(Level level) {
        return switch (level) {
            case PERSON -> "$N";
            case TIME -> "$T";
            case WITHIN -> "$R";
        };
    }

    private static void addBlock(List<String> program, String name, List<List<String>> parts) {
        List<String> body = parts.stream().flatMap(List::stream).toList();
        if (!body.isEmpty()) {
            program.addAll(StanFormulas.braced(name + " ", body));
        }
    }

    private static String indented(List<String> lines) {
        StringBuilder text = new StringBuilder();
        int depth = 0;
        for (String line : lines) {
            depth -= line.startsWith("}") ? 1 : 0;
            text.append("  ".repeat(depth)).append(line).append('\n');
            depth += line.endsWith("{") && !line.contains("//") ? 1 : 0;
        }
        return text.toString();
    }
}
