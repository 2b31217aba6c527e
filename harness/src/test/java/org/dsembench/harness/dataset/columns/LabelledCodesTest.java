package org.dsembench.harness.dataset.columns;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only a label that as a whole means "no answer" removes a value. */
class LabelledCodesTest {
    /** The labels are those of the values 1, 2 and so on, all of which occur. */
    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '"', textBlock = """
        Accepted;Neither;Rather refused;Refused;Refused completely ~ [] ~ [3.0, 4.0, 5.0]
        Accepted;Neither;Rather refused;Refused ~ [] ~ [3.0, 4.0]
        Not missing them;;;;Missing them a lot ~ [] ~ [1.0, 5.0]
        low;medium;high;Skipped by the app ~ [] ~ [4.0]
        low;medium;high;Don't know / refused;5 = Prefer not to say ~ [4.0, 5.0] ~ []
        low;medium;high;N/A ~ [4.0] ~ []
        """)
    void aLabelThatOnlyMentionsNoAnswerIsDoubtful(String written, String certain, String doubtful) {
        String[] words = written.split(";", -1);
        Map<Double, String> labels = new TreeMap<>();
        IntStream.range(0, words.length).filter(i -> !words[i].isEmpty()).forEach(i -> labels.put(i + 1.0, words[i]));
        List<Double> codes = new LabelledCodes(
                        labels,
                        IntStream.rangeClosed(1, words.length).asDoubleStream().toArray())
                .certain();
        double[] rest = IntStream.rangeClosed(1, words.length)
                .asDoubleStream()
                .filter(value -> !codes.contains(value))
                .toArray();
        assertEquals(certain, codes.toString());
        assertEquals(doubtful, new LabelledCodes(labels, rest).doubtful().toString());
    }
}
