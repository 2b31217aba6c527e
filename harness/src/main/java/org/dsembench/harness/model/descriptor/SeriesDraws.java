package org.dsembench.harness.model.descriptor;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.RandomFunctions;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;

/**
 * The random functions of one covariate's {@code simulate} formula. Besides independent draws, these are
 * {@code per_participant}, {@code per_day} and {@code autoregressive}, which remember their last value.
 */
public final class SeriesDraws implements Scope.Extension {
    /** One call in the formula. Calls that are written alike are told apart by the order in which they are evaluated. */
    private record CallSite(Syntax.Call call, int ordinal) {}

    private record Drawn(int person, int day, double value) {}

    private final RandomFunctions independent;
    private final Days days;
    private final Map<CallSite, Drawn> latest = new HashMap<>();
    private final Map<Syntax.Call, Integer> callsOnThisOccasion = new HashMap<>();
    private int person;
    private int day;

    public SeriesDraws(RandomFunctions independent, Days days) {
        this.independent = independent;
        this.days = days;
    }

    /** Participants must come in order, and so must each one's occasions. */
    void moveTo(int participant, int occasion) {
        person = participant;
        day = days.day(occasion);
        callsOnThisOccasion.clear();
    }

    @Override
    public OptionalDouble value(Syntax syntax, Scope scope) {
        if (!(syntax instanceof Syntax.Call call
                && (call.function().equals("per_participant")
                        || call.function().equals("per_day")
                        || call.function().equals("autoregressive")))) {
            return independent.value(syntax, scope);
        }
        CallSite site = new CallSite(call, callsOnThisOccasion.merge(call, 1, Integer::sum));
        Drawn last = latest.get(site);
        Drawn own = last != null && last.person() == person ? last : null;
        double value;
        if (call.function().equals("autoregressive")) {
            double correlation = argument(call, "correlation", scope);
            if (!(Math.abs(correlation) < 1)) {
                throw scope.error("in autoregressive(correlation), the correlation must be between -1 and 1");
            }
            value = own == null
                    ? independent.normal()
                    : correlation * own.value() + StrictMath.sqrt(1 - correlation * correlation) * independent.normal();
        } else if (own != null && (call.function().equals("per_participant") || own.day() == day)) {
            value = own.value();
        } else {
            value = argument(call, "formula", scope);
        }
        latest.put(site, new Drawn(person, day, value));
        return OptionalDouble.of(value);
    }

    private static double argument(Syntax.Call call, String meaning, Scope scope) {
        return scope.number(Arithmetic.arguments(call, call.function() + "(" + meaning + ")", scope)
                .get(0));
    }
}
