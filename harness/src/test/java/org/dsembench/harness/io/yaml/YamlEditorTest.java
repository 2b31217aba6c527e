package org.dsembench.harness.io.yaml;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class YamlEditorTest {
    @Test
    void onlyTheChangedValuesAreRewritten() {
        YamlEditor editor = new YamlEditor("test", """
                # 😀 first
                parameters:   # second
                  mu[1:2]:  {prior: normal(0, 5), truth: 1}   # third
                  phi:
                    participants: true   # fourth
                  b:
                initial:
                - zero
                data:
                  id: subject   # fifth
                """);
        editor.set(List.of("parameters", "mu[1:2]", "truth"), List.of("2", "-3"));
        editor.set(List.of("parameters", "phi", "participants", "truth"), "0.1");
        editor.set(List.of("parameters", "phi", "truth"), "if(K == 1, 0, 1)");
        editor.set(List.of("parameters", "b", "truth"), "4");
        editor.set(List.of("initial"), "stationary");
        editor.set(List.of("samplers", "gibbs", "draws"), "5");
        editor.remove("data");
        assertEquals("""
                # 😀 first
                parameters:   # second
                  mu[1:2]:  {prior: normal(0, 5), truth: [2, -3]}   # third
                  phi:
                    participants: {truth: 0.1}   # fourth
                    truth: "if(K == 1, 0, 1)"
                  b: {truth: 4}
                initial:
                 stationary
                samplers:
                  gibbs: {draws: 5}
                # data:
                #   id: subject   # fifth
                """, editor.text());
    }

    @Test
    void anEditOfAnAnchoredValueLeavesItsAliasesAsTheyWere() {
        YamlEditor editor = new YamlEditor("test", "a: &same {x: 1}  # kept\nb: *same\nc: {<<: *same, y: 2}\n");
        editor.set(List.of("a", "x"), "5");
        assertEquals("a: &same {x: 5}  # kept\nb: {x: 1}\nc: {<<: *same, y: 2, x: 1}\n", editor.text());
    }

    @Test
    void aTextThatCannotBeChangedInPlaceKeepsItsComments() {
        YamlEditor editor = new YamlEditor("test", "a: &same {x: 1}  # kept\nb: *same\n");
        editor.remove("a");
        assertEquals(Map.of("b", Map.of("x", "1")), YamlEditor.plain(YamlReader.read("test", editor.text())));
        assertTrue(editor.text().contains("# kept"));
    }
}
