package org.dsembench.harness.catalog.stan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dsembench.harness.catalog.program.Peer;
import org.dsembench.harness.catalog.stan.export.StanValues;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Quantity;

/**
 * The data and the names that the Stan programs in {@code experiments/peers} expect. They are tuned for one model each.
 */
final class TunedPrograms {
    private static final Set<String> WITH_GAPS = Set.of("ar1", "affect");
    private static final int MIN_OCCASIONS = 5;

    private TunedPrograms() {}

    /**
     * Whether a model's tuned program can fit the data. None supports breaks or partly missing occasions, and only
     * those in {@link #WITH_GAPS} support wholly missing occasions.
     */
    static boolean supports(String name, Dataset data) {
        Set<Long> allowed = WITH_GAPS.contains(name) ? Set.of(0L, (long) data.indicators()) : Set.of(0L);
        return data.occasions() >= MIN_OCCASIONS
                && data.position(data.occasions() - 1) == data.occasions() - 1
                && IntStream.range(0, data.units(Level.WITHIN))
                        .allMatch(cell -> allowed.contains(
                                row(data, cell).filter(Double::isNaN).count()));
    }

    static StanTask task(String file, Problem problem) {
        Model model = problem.model();
        List<String> columns = new ArrayList<>();
        int loadings = 0;
        for (Quantity quantity : model.reported()) {
            String family = family(quantity.name());
            columns.add(quantity.name().startsWith("lambda[") ? family + "[" + ++loadings + "]" : quantity.name());
        }
        return new StanTask(
                file, Peer.bundledText(file), data(model, problem.data()), point -> initial(model, point), columns);
    }

    /** The data of all the tuned programs. Each program reads only the values that it declares. */
    private static StanValues data(Model model, Dataset data) {
        int people = data.participants();
        int occasions = data.occasions();
        int cells = people * occasions;
        double[] y = IntStream.range(0, cells)
                .boxed()
                .flatMapToDouble(cell -> row(data, cell))
                .map(x -> Double.isNaN(x) ? 0 : x)
                .toArray();
        double[] observed = IntStream.range(0, cells)
                .mapToDouble(k -> Double.isNaN(data.response(k % people, k / people, 0)) ? 0 : 1)
                .toArray();
        StanValues values = new StanValues();
        values.put("N", people);
        values.put("T", occasions);
        values.put("K", Math.floorDiv(data.indicators(), 3));
        values.put("p", model.maximumLag());
        values.put("y", y, cells, data.indicators());
        values.put("observed", observed, occasions, people);
        values.put("report_log_lik", 0);
        return values;
    }

    /**
     * The initial values. Parameters that differ only in their indices form a family, which is one variable in Stan: a
     * square matrix if they have two indices. A family's standardised effects have a row for each person or occasion.
     */
    private static StanValues initial(Model model, Point point) {
        StanValues values = new StanValues();
        List<String> names = model.parameters().stream().map(Parameter::name).toList();
        families(names).forEach((family, members) -> {
            String first = names.get(members.get(0));
            int side = (int) Math.sqrt(members.size());
            int[] sizes = first.contains(",")
                    ? new int[] {side, side}
                    : first.contains("[") ? new int[] {members.size()} : new int[0];
            values.put(
                    family,
                    members.stream().mapToDouble(k -> point.parameters()[k]).toArray(),
                    sizes);
        });
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            double[][] deviates = point.deviates(level);
            List<String> effects = model.effects(level).stream()
                    .map(effect -> (level == Level.TIME ? "z_time_" : "z_") + effect.name())
                    .toList();
            families(effects).forEach((family, members) -> {
                int units = deviates[0].length;
                double[] z = IntStream.range(0, units)
                        .boxed()
                        .flatMapToDouble(unit -> members.stream().mapToDouble(e -> deviates[e][unit]))
                        .toArray();
                values.put(family, z, effects.contains(family) ? new int[] {units} : new int[] {units, members.size()});
            });
        }
        return values.withoutUnknown();
    }

    private static Map<String, List<Integer>> families(List<String> names) {
        return IntStream.range(0, names.size())
                .boxed()
                .collect(Collectors.groupingBy(k -> family(names.get(k)), LinkedHashMap::new, Collectors.toList()));
    }

    /** The free loadings are one vector, without the gaps of the fixed ones. */
    private static String family(String name) {
        return name.startsWith("lambda[") ? "lambda_free" : name.replaceFirst("\\[.*", "");
    }

    private static DoubleStream row(Dataset data, int cell) {
        return IntStream.range(0, data.indicators())
                .mapToDouble(u -> data.response(cell / data.occasions(), cell % data.occasions(), u));
    }
}
