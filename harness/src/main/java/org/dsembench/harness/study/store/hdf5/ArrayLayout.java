package org.dsembench.harness.study.store.hdf5;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.FileNames;

/**
 * Scalars such as {@code phi[1,2]} gathered into one array. Its coordinates are the indices that occur, so
 * {@code lambda[2]} and {@code lambda[3]} make an array of two with the coordinates 2 and 3.
 *
 * @param stem the name of the scalars without their indices, which may not be a valid name for an array
 * @param coordinates for each dimension after chain and draw
 * @param offsets each scalar's place among one draw's values, in row-major order; other places hold NaN
 */
record ArrayLayout(String stem, List<List<Long>> coordinates, Map<String, Integer> offsets) {
    private static final Pattern ELEMENT = Pattern.compile("([^\\[]+)\\[(\\d{1,9}(?:,\\d{1,9})*)]");
    private static final Pattern ALLOWED = Pattern.compile("(?!(chain|draw|.*_dim_\\d+)$)\\p{L}[\\p{L}\\p{N}_]{0,99}");

    static List<ArrayLayout> of(Collection<String> scalars) {
        Map<String, Map<String, List<Long>>> families = new LinkedHashMap<>();
        for (String scalar : scalars) {
            Matcher element = ELEMENT.matcher(scalar);
            boolean indexed = element.matches();
            families.computeIfAbsent(indexed ? element.group(1) : scalar, name -> new LinkedHashMap<>())
                    .put(
                            scalar,
                            indexed
                                    ? Stream.of(element.group(2).split(","))
                                            .map(Long::valueOf)
                                            .toList()
                                    : List.of());
        }
        List<ArrayLayout> layouts = new ArrayList<>();
        families.forEach((name, members) -> {
            if (members.values().stream().mapToInt(List::size).distinct().count() == 1) {
                layouts.add(gather(name, members));
            } else {
                members.keySet().forEach(scalar -> layouts.add(gather(scalar, Map.of(scalar, List.of()))));
            }
        });
        return layouts;
    }

    /** The array's name in the file. */
    String name() {
        return ALLOWED.matcher(stem).matches() ? stem : "v_" + FileNames.of(stem);
    }

    /** The number of values in one draw. */
    int size() {
        return coordinates.stream().mapToInt(List::size).reduce(1, Math::multiplyExact);
    }

    private static ArrayLayout gather(String name, Map<String, List<Long>> members) {
        int rank = members.values().iterator().next().size();
        List<List<Long>> coordinates = IntStream.range(0, rank)
                .mapToObj(d -> members.values().stream()
                        .map(index -> index.get(d))
                        .distinct()
                        .sorted()
                        .toList())
                .toList();
        Map<String, Integer> offsets = new LinkedHashMap<>();
        members.forEach((scalar, index) -> {
            int offset = 0;
            for (int d = 0; d < rank; d++) {
                offset = offset * coordinates.get(d).size() + coordinates.get(d).indexOf(index.get(d));
            }
            offsets.put(scalar, offset);
        });
        return new ArrayLayout(name, coordinates, offsets);
    }
}
