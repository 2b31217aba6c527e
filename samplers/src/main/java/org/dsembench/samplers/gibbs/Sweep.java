package org.dsembench.samplers.gibbs;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.gibbs.update.Update;
import org.dsembench.samplers.model.Point;

/**
 * One Gibbs chain: its current values, and the named updates that each sweep runs in turn. The updates are valid in any
 * order.
 *
 * <p>An update is named after what it draws: a parameter such as {@code nu}, its deviates {@code z_nu} or {@code
 * z_time_nu}, a block such as {@code nu+z_nu}, or the {@link #STATES}. This chain draws the states with the readable
 * filter, and does so twice in each sweep:
 *
 * <pre>{@code
 * Sweep sweep = posterior.sweep(chain);
 * sweep.replace(Sweep.STATES, adapting -> {
 *     StateSpace filter = new StateSpace(problem.model(), problem.data(), sweep.point());
 *     sweep.set(filter.drawStates(chain.random()));
 * });
 * List<String> order = new ArrayList<>(sweep.names());
 * order.add(order.indexOf("z_phi"), Sweep.STATES);
 * sweep.reorder(order);
 * sweep.sample(settings);
 * }</pre>
 */
public final class Sweep {
    /** The name of the update of all latent states, missing responses and latent responses. */
    public static final String STATES = "states";

    final Unknowns unknowns;
    final Chain chain;
    private final Map<String, Update> byName;
    private final List<String> order;
    private Update[] updates = {};

    Sweep(Unknowns unknowns, Map<String, Update> byName, Chain chain) {
        this.unknowns = unknowns;
        this.byName = byName;
        this.chain = chain;
        order = new ArrayList<>(byName.keySet());
        arrange();
    }

    /** The settings that {@link #sample} reads. {@code warmup} is JAGS's adaptation phase, and {@code burnin} follows it. */
    public static List<Setting> settings() {
        return List.of(Setting.warmup(2000), Setting.draws(20_000), new Setting("burnin", 0, 0, 1e8, true));
    }

    /** The names of the updates, in the order in which they run. */
    public List<String> names() {
        return List.copyOf(order);
    }

    /** The update with this name, which an update of your own may run. */
    public Update update(String name) {
        Update update = byName.get(name);
        if (update == null) {
            throw new IllegalArgumentException(
                    "the sweep has no update '%s'; its updates are %s".formatted(name, String.join(", ", order)));
        }
        return update;
    }

    /** Puts another update in the place of the one with this name, and returns the one that was there. */
    public Update replace(String name, Update update) {
        Update replaced = update(name);
        byName.put(name, update);
        arrange();
        return replaced;
    }

    /** Adds an update at the end of the sweep. */
    public void add(String name, Update update) {
        if (byName.putIfAbsent(name, update) != null) {
            throw new IllegalArgumentException("the sweep already has an update '%s'".formatted(name));
        }
        order.add(name);
        arrange();
    }

    /** Drops an update. What it drew stays fixed, unless another update draws it. */
    public void remove(String name) {
        byName.remove(name, update(name));
        order.removeIf(name::equals);
        arrange();
    }

    /** Sets the order of the updates. Each must be named at least once. */
    public void reorder(List<String> names) {
        names.forEach(this::update);
        List<String> omitted =
                byName.keySet().stream().filter(name -> !names.contains(name)).toList();
        if (!omitted.isEmpty()) {
            throw new IllegalArgumentException("the new order leaves out %s; to drop an update, remove it first"
                    .formatted(String.join(", ", omitted)));
        }
        order.clear();
        order.addAll(names);
        arrange();
    }

    /** A copy of the current parameters and standardised deviates, with the participants in the data's order. */
    public Point point() {
        return unknowns.point();
    }

    /**
     * The same with the {@link Point#states() states}. A state is NaN after its participant's last response, and where
     * an equation without error determines it from the other variables.
     */
    public Point pointWithStates() {
        return unknowns.pointWithStates();
    }

    /**
     * Moves the chain to a point. If the point has no states, the latent states and the missing responses keep their
     * values. If it has, those that the data or an equation without error determine are not read, and the latent
     * response of an ordinal, binary or censored answer must lie in that answer's interval.
     *
     * @throws IllegalArgumentException if a value is not finite, or a parameter is outside its prior's bounds
     */
    public void set(Point point) {
        unknowns.set(point);
    }

    /** Runs each update in turn, and counts that as one evaluation. The updates tune themselves while {@code adapting}. */
    public void run(boolean adapting) {
        for (Update update : updates) {
            update.run(adapting);
        }
        chain.addEvaluations(1);
    }

    /** Runs the whole chain with its {@link #settings()}, and records a draw after each sweep past the burn-in. */
    public void sample(Settings settings) {
        int adapting = settings.warmup();
        int discarded = adapting + (int) settings.get("burnin", 0);
        for (int done = 0; done < discarded; done++) {
            chain.checkDeadline();
            run(done < adapting);
        }
        Supplier<Point> point = this::point;
        chain.sample(() -> {
            run(false);
            chain.add(unknowns.memory.parameters(), point);
        });
    }

    private void arrange() {
        updates = order.stream().map(this::update).toArray(Update[]::new);
    }
}
