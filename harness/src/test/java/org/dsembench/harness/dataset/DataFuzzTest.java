package org.dsembench.harness.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.dsembench.harness.io.InputException;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Test;

/** Damaged files are read or refused, and nothing else. {@code -Dfuzz.rounds} makes the run longer. */
class DataFuzzTest {
    private static final List<String> PIECES = List.of(
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\r",
            "\"",
            "#",
            "NA",
            "-",
            ".",
            "e",
            "0",
            "9999",
            "1e9",
            "1e308",
            "-1e15",
            "999999999999",
            "id",
            "y1",
            "\0",
            "\uFEFF",
            "é",
            "/",
            ":",
            "+99",
            "Z",
            "Inf",
            "%s",
            "2024-",
            "13");
    private static final List<List<String>> SEEDS = List.of(
            List.of("id,time,y1,x\n1,1,2.5,1\n1,2,NA,0\n1,3,1,1\nb,1,3,2\nb,2,4,2\n", ""),
            List.of(
                    "Title\n\nid;day;beep;y1;x\n1;1;1;2,5;1\n1;1;2;3;1\n1;2;1;4;1\n2;2;2;1;0\n",
                    "night 2; fill nearest; untimed drop"),
            List.of(
                    "id,day,beep,y1,x,w\n1,2024-01-30,1,2,1,a\n1,2024-01-31,2,3,1,a\n2,2024-01-31,1,3,1,b\n",
                    "night break; period w; fill 0; untimed drop"),
            List.of(
                    "\"id\" \"time\" \"y1\" \"x\"\n\"1\" 1 \"2024-03-01 09:00+01\" 2 1\n\"2\" 1 \"2024-03-01 12:10 CET\" 3 1\n",
                    "step 3h; repeats mean; fill 1"),
            List.of(
                    "id,day,beep,y1,x\n1,20240129,1,2,1\n1,20240130,1,3,1\n1,20240131,2,3,1\n1,20240201,1,3,1\n1,20240202,1,4,1\n",
                    "fill 0"),
            List.of(
                    "id;d;c;y1;x\n1;30mar24;9:00;2;1\n1;30mar24;12:10;1,5;1\n1;31mar24;900;3;1\n2;31mar24;23:50\n",
                    "time d,c; step 3h; night break; fill 0; untimed drop"),
            List.of(
                    "id,time,y1,x\n1,1936342800,2,1\n1,1936353600,3,1\n1,1936429200,1,1\n2,1936364400,3,1\n2,1936375200,4,1\n",
                    "step 3h; night 2; align person; fill 0; untimed drop"),
            List.of("1 2.000 1\n1 * 1\n2 -9 0\n2 3 0\n", "names id,y1,x; time row-order; missing -9; where x>=0"));

    @Test
    void aDamagedFileIsReadOrRefusedWithAMessage() {
        Random random = new Random(3);
        int rounds = Integer.getInteger("fuzz.rounds", 4000);
        int accepted = 0;
        for (int round = 0; round < rounds; round++) {
            List<String> seed = SEEDS.get(round % SEEDS.size());
            StringBuilder text = new StringBuilder(seed.get(0));
            for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                int at = random.nextInt(text.length() + 1);
                text.replace(
                        at,
                        at + random.nextInt(4),
                        random.nextInt(5) == 0 ? "" : PIECES.get(random.nextInt(PIECES.size())));
            }
            Model model = Fixtures.withCovariate(List.of(Level.values()).get(random.nextInt(3)), random.nextBoolean());
            try {
                LabelledData read =
                        Fixtures.read(model, text.toString().getBytes(UTF_8), Fixtures.options(seed.get(1)));
                assertEquals(read.data().participants(), read.ids().size());
                assertFalse(read.times()
                        .label(read.ids().size() - 1, read.data().occasions() - 1)
                        .isEmpty());
                accepted++;
            } catch (InputException e) {
                assertTrue(e.getMessage().contains("f.csv"), e.getMessage());
            } catch (RuntimeException e) {
                throw new AssertionError("round " + round + " with " + seed.get(1) + ":\n" + text, e);
            }
        }
        assertTrue(accepted > rounds / 20, "only " + accepted + " files were accepted, so little was tried");
    }
}
