package org.dsembench.harness.report.page;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;

/** Builds a table with one row per item, a column at a time. */
public final class Columns<T> {
    private final List<String> names = new ArrayList<>();
    private final List<String> titles = new ArrayList<>();
    private final List<Function<T, TableCell>> cells = new ArrayList<>();

    /** Adds a column, with its name for programs and its title for people. */
    public Columns<T> add(String name, String title, Function<T, TableCell> cell) {
        names.add(name);
        titles.add(title);
        cells.add(cell);
        return this;
    }

    public Columns<T> text(String name, String title, Function<T, String> text) {
        return add(name, title, item -> TableCell.text(text.apply(item)));
    }

    public Columns<T> number(String name, String title, ToDoubleFunction<T> value) {
        return add(name, title, item -> TableCell.number(value.applyAsDouble(item)));
    }

    public Columns<T> number(String name, String title, int decimals, ToDoubleFunction<T> value) {
        return add(name, title, item -> TableCell.number(value.applyAsDouble(item), decimals));
    }

    public Columns<T> count(String name, String title, ToDoubleFunction<T> value) {
        return number(name, title, 0, value);
    }

    /** Adds the columns of a part of each item. */
    public <P> Columns<T> include(Columns<P> other, Function<T, P> part) {
        return includeIfPresent(other, part.andThen(Optional::of));
    }

    /** Adds the columns of an optional part of each item, with NA where an item lacks the part. */
    public <P> Columns<T> includeIfPresent(Columns<P> other, Function<T, Optional<P>> part) {
        names.addAll(other.names);
        titles.addAll(other.titles);
        other.cells.forEach(cell ->
                cells.add(item -> part.apply(item).map(cell).orElseGet(() -> TableCell.number(Double.NaN))));
        return this;
    }

    /** The columns whose cell for this item passes a test. */
    public Columns<T> where(T item, Predicate<TableCell> test) {
        Columns<T> kept = new Columns<>();
        for (int i = 0; i < cells.size(); i++) {
            if (test.test(cells.get(i).apply(item))) {
                kept.add(names.get(i), titles.get(i), cells.get(i));
            }
        }
        return kept;
    }

    public List<String> names() {
        return List.copyOf(names);
    }

    public List<TableCell> row(T item) {
        return cells.stream().map(cell -> cell.apply(item)).toList();
    }

    public Table of(Collection<T> items) {
        return of(names, items);
    }

    /** The table of the items, with the given column names in its CSV file. */
    public Table of(List<String> header, Collection<T> items) {
        Table table = new Table(header, titles);
        items.forEach(item -> table.add(row(item)));
        return table;
    }
}
