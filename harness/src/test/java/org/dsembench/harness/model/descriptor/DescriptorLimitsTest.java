package org.dsembench.harness.model.descriptor;

import static org.dsembench.harness.model.descriptor.Descriptors.BASE;
import static org.dsembench.harness.model.descriptor.Descriptors.changed;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DescriptorLimitsTest {
    private static String repeat(int count, IntFunction<String> piece) {
        return IntStream.rangeClosed(1, count).mapToObj(piece).collect(Collectors.joining());
    }

    private static String withParameters(String lines) {
        return changed("parameters:\n", "parameters:\n" + lines);
    }

    static Stream<Arguments> oversized() {
        String bomb = "data:\n  a0: &a0 [x, x]\n"
                + repeat(40, k -> "  a%1$s: &a%1$s [*a%2$s, *a%2$s, *a%2$s, *a%2$s]\n".formatted(k, k - 1));
        String tower = "data:\n  a0: &a0 x\n" + repeat(40, k -> "  a%1$s: &a%1$s {k: *a%2$s}\n".formatted(k, k - 1));
        String chain =
                "  c[0]: {fixed: 0}\n  c[k] for k in 1:%s: {fixed: 0, participants: {sd: 1, predictors: '%s'}}\n";
        return Stream.of(
                arguments("characters; the limit is 262144", BASE + "#".repeat(300_000)),
                arguments("nested 21 deep; the limit is 20", BASE + "data: " + "[".repeat(100_000)),
                arguments("nested 21 deep; the limit is 20", BASE + tower),
                arguments("values by here; the limit is 50000", BASE + bomb),
                arguments("alias number 1001; the limit is 1000", BASE + "data: [&a x" + ", *a".repeat(2000) + "]"),
                arguments("nested 51 deep; the limit is 50", changed("b * x", "(".repeat(200) + "x" + ")".repeat(200))),
                arguments("nested 51 deep; the limit is 50", changed("b * x", "-".repeat(500) + "x")),
                arguments("symbols; the limit is 600", changed("b * x", "x" + " + x".repeat(5000))),
                arguments("characters; the limit is 100", changed("b * x", "x".repeat(100_000))),
                arguments("written out; the limit is 1000", changed("b * x", "(".repeat(40) + "b" + ")^2".repeat(40))),
                arguments("exponent must be a whole number from -10 to 10", changed("b * x", "b^1e15")),
                arguments(
                        "steps by here; the limit is 1000000",
                        changed("truth: 0.1", "truth: 'sum(1 for a in 1:9999, c in 1:9999 if 0)'")),
                arguments("elements; the limit is 20000", changed("nu[1:K]", "nu[1:9999, 1:9999, 1:9999]")),
                arguments("to 10000, not 1000000000", changed("K: 2", "K: 1e9")),
                arguments(
                        "1000000000000 conditions; the limit is 10000",
                        changed("K: 2", "K: 1:10000, A: 1:10000, B: 1:10000")),
                arguments("factors; the limit is 20", changed("K: 2", "K: 2" + repeat(30, k -> ", f" + k + ": 1"))),
                arguments("10000000000; the limit is 1000000000", changed("N: 3, T: 5", "N: 1e5, T: 1e5")),
                arguments("from 1 to 1000000, not", BASE + "replicates: 1e12"),
                arguments("samplers; the limit is 100", BASE + repeat(200, k -> "  s" + k + ":\n")),
                arguments("population parameters; the limit is 6000", changed("K: 2", "K: 7000")),
                arguments("within-level variables; the limit is 100", changed("K: 2", "K: 150")),
                arguments("a lag must be a whole number from 0 to 100", changed("b * x", "lag(eta, 1e9)")),
                arguments("that the equations use); the limit is 100", changed("b * x", "lag(eta, 60) + lag(y1, 60)")),
                arguments(
                        "variables); the limit is 1000",
                        changed("b * x", "lag(eta, 60)").replace("K: 2", "K: 20")),
                arguments("covariates; the limit is 100", changed("  x: {", "  x[1:200]: {")),
                arguments(
                        "block; the limit is 100",
                        withParameters(chain.formatted(101, "0")).replace("nu[1], phi", "c[1:101]")),
                arguments("at one level; the limit is 500", withParameters(chain.formatted(600, "0"))),
                arguments("predictors; the limit is 10", withParameters(chain.formatted(400, "c[mod(k + 1, 401)]"))),
                arguments(
                        "written out; the limit is 20000", withParameters(chain.formatted(60, "c[k - 1] + c[k - 1]"))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("oversized")
    void limitIsRefusedWithItsFigure(String reason, String source) {
        String message = assertThrows(InputException.class, () -> Descriptors.scenario(source))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void modelAtTheLimitsIsAccepted() {
        String source = changed(
                        "b * x", "sum(b * lag(eta, l) for l in 2:10)" + " + sum(x for k in 1:400)" + " + x".repeat(270))
                .replace("K: 2", "K: 99")
                .replace("nu[1], phi", "nu[1:30]");
        assertEquals(
                2 * 99 + 3 + 30 * 29 / 2,
                Descriptors.scenario(source).model().reported().size());
    }
}
