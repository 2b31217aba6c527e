package org.dsembench.harness.cli.options;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.dsembench.harness.study.cluster.BatchSystem;
import org.dsembench.harness.study.cluster.TaskResources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class ClusterOptionsTest {
    private static TaskResources resources(String options) {
        return CommandLine.populateCommand(new ClusterOptions(), options.split(" "))
                .resources(BatchSystem.SLURM, 2, 1000, 11);
    }

    @ParameterizedTest
    @CsvSource({"90,90", "90:01,91", "1:30:00,90", "2-12,3600", "2-12:30,3630", "2-00:00:30,2881", "1h30m,90", "1.5,2"})
    void timeHasSlurmsSixFormsAndUnits(String text, long minutes) {
        assertEquals(minutes, resources("--time " + text).minutes());
    }

    @ParameterizedTest
    @CsvSource({
        "--mem 3G,PER_TASK,3072,0",
        "--mem-per-cpu 3G,PER_CPU,6144,0",
        "--mem-per-cpu auto,PER_CPU,1024,0",
        "--mem none,NONE,1024,0",
        "--directive=--mem-per-cpu=800,PER_CPU,1600,0",
        "--directive=--mem=0,NONE,1024,1"
    })
    void memoryIsAskedForInOneWayOnly(
            String options, TaskResources.MemoryRequest request, long megabytes, int directives) {
        TaskResources asked = resources(options);
        assertEquals(
                List.of(request, megabytes, directives),
                List.of(asked.memory(), asked.megabytes(), asked.directives().size()));
    }

    @Test
    void aTimeAmongTheDirectivesIsTheOneThatTasksArePackedFor() {
        TaskResources asked = resources("--directive=-t20 --directive=--qos=long");
        assertEquals(20, asked.minutes());
        assertEquals(List.of("--qos=long"), asked.directives());
    }
}
