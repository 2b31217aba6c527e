package org.dsembench.harness.report.page;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.samplers.diagnostics.Summary;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SummaryTableTest {
    /** Half of the draws lie at each end of the interval. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1012.3456 | 1012.4    | 1012.37891 | 1,012.379
            0.31      | 0.52      | 0.41234    | 0.41
            -0.04     | 0.03      | 0.00012    | 0.000
            56.1      | 60.9      | 58.4567    | 58.5
            -30       | 45        | 7.4567     | 7
            0         | 1         | 0.9573     | 0.96
            -0.8      | 0.8       | 0.123      | 0.12
            2.5       | 2.5       | 2.5        | 2.50
            """)
    void decimalsFollowTheIntervalsWidthButFilesKeepEveryDigit(double low, double high, String value, String shown) {
        double[] draws = IntStream.range(0, 100)
                .mapToDouble(i -> i % 2 == 0 ? low : high)
                .toArray();

        TableCell cell = SummaryTable.estimate(Summary.of(new double[][] {draws}), Double.parseDouble(value));

        assertEquals(shown, cell.shown());
        assertEquals(Double.parseDouble(value), Double.parseDouble(cell.exact()));
    }
}
