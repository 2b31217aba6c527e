package org.dsembench.harness.dataset;

import static org.dsembench.harness.dataset.Fixtures.assertRefused;
import static org.dsembench.harness.dataset.Fixtures.read;
import static org.dsembench.harness.dataset.Fixtures.withCovariate;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CovariatesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        PERSON ~ true ~ id,time,y1,x/1,1,1,NA/1,2,NA,7/2,1,1,8/2,2,2,8 ~ '' ~ 7 7 8 8
        TIME ~ true ~ id,time,y1,x/1,1,1,5/1,2,2,NA/2,2,2,6 ~ '' ~ 5 6 5 6
        WITHIN ~ false ~ id,time,y1,x/1,1,1,5/1,2,NA,NA/1,3,2,7 ~ '' ~ 5 5 7
        WITHIN ~ false ~ id,time,y1,x/1,1,1,5/1,2,NA,6/1,3,2,7 ~ '' ~ 5 5 7
        WITHIN ~ true ~ id,time,y1,x/1,1,1,5/1,2,NA,6/1,3,2,7 ~ '' ~ 5 6 7
        WITHIN ~ true ~ id,time,y1,x/1,1,1,5/1,2,2,6/2,1,1,7 ~ '' ~ 5 6 7 7
        WITHIN ~ true ~ id,day,beep,y1,x/1,1,1,1,5/1,2,1,1,6/1,2,2,1,7 ~ night break ~ 5 5 6 7
        WITHIN ~ true ~ id,time,y1,x/1,1,1,NA/1,2,1,5/1,4,2,7 ~ fill nearest ~ 5 5 5 7
        WITHIN ~ true ~ id,time,y1,x/1,1,1,5/1,3,2,7 ~ fill 0; divide 10 ~ 5 0 7
        """)
    void aValueIsRequiredOnlyWhereTheLikelihoodDependsOnIt(
            Level level, boolean inDynamics, String table, String options, String expected) {
        Dataset data = read(withCovariate(level, inDynamics), table, options).data();
        assertEquals(
                expected,
                IntStream.range(0, data.participants() * data.occasions())
                        .mapToObj(cell ->
                                DataNotes.number(data.covariate(cell / data.occasions(), cell % data.occasions(), 0)))
                        .collect(Collectors.joining(" ")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        PERSON ~ true ~ id,time,y1,x/Al,1,1,5/Bo,1,1,NA/Bo,2,1,NA ~ line 3: covariate 'x' is missing for id 'Bo'
        PERSON ~ true ~ id,time,y1,x/Al,1,1,5/Al,2,1,6 ~ line 3: '6' in column 'x' (id 'Al') differs from '5' on line 2
        TIME ~ true ~ id,time,y1,x/Al,1,1,5/Bo,1,1,6/Bo,2,1,6 ~ one value for each occasion
        WITHIN ~ false ~ id,time,y1,x/Al,1,1,5/Al,2,1,NA ~ line 3: covariate 'x' is missing for id 'Al' at time 2.
        WITHIN ~ true ~ id,time,y1,x/Al,1,1,5/Al,2,NA,NA/Al,3,1,5 ~ line 3: covariate 'x' is missing for id 'Al' at time 2. Later
        WITHIN ~ true ~ id,time,y1,x/Al,1,1,5/Al,3,1,5 ~ line 3: covariate 'x' is missing for id 'Al' at time 2, which has no row
        """)
    void aMissingOrConflictingValueNamesThePersonAndTheRow(
            Level level, boolean inDynamics, String table, String message) {
        assertRefused(withCovariate(level, inDynamics), table, "", message);
    }
}
