package org.dsembench.harness.io.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class ProcessorTest {
    private static String x86(String brand, int family, int model) {
        return Processor.name(
                List.of(
                        "processor\t: 0",
                        "cpu family\t: " + family,
                        "model\t\t: " + model,
                        "model name\t: " + brand,
                        ""),
                "Linux amd64");
    }

    @Test
    void generationsThatShareABrandGetDifferentNames() {
        assertEquals("AMD EPYC (family 23 model 1)", x86("AMD EPYC", 23, 1));
        assertEquals("AMD EPYC (family 25 model 1)", x86("AMD EPYC", 25, 1));
        assertEquals(
                "Intel(R) Xeon(R) CPU @ 2.20GHz (family 6 model 79)", x86("Intel(R) Xeon(R) CPU @ 2.20GHz", 6, 79));
    }

    @Test
    void aBrandWithAModelNumberStandsAlone() {
        assertEquals("AMD EPYC 7763 64-Core Processor", x86("AMD EPYC 7763 64-Core Processor", 25, 1));
    }

    @Test
    void otherProcessorsAreNamedByWhatIsKnown() {
        assertEquals("Linux aarch64 part 0xd0c", Processor.name(List.of("CPU part\t: 0xd0c"), "Linux aarch64"));
        assertEquals("Linux riscv64", Processor.name(List.of("hart\t: 0", ""), "Linux riscv64"));
    }

    @Test
    void aMacsEfficiencyCoresAreNotCounted() {
        Map<String, String> m1Pro = Map.of("hw.physicalcpu", "10", "hw.perflevel0.physicalcpu", "8");
        Map<String, String> intel = Map.of("hw.physicalcpu", "4");
        assertEquals(OptionalInt.of(8), Cores.onMac(name -> Optional.ofNullable(m1Pro.get(name))));
        assertEquals(OptionalInt.of(4), Cores.onMac(name -> Optional.ofNullable(intel.get(name))));
    }
}
