package org.dsembench.samplers.compile.jvm;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;

/** Asks HotSpot what its JIT compiler is doing. */
final class HotSpotCompiler implements AllocationWatch.Compiler {
    @Override
    public long milliseconds() {
        return ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
    }

    /** Reads {@code jcmd Compiler.queue}, which names each method that is being compiled or waiting as Class::method. */
    @Override
    public boolean isIdle() {
        try {
            Object queue = ManagementFactory.getPlatformMBeanServer()
                    .invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), "compilerQueue", null, null);
            return !queue.toString().contains("::");
        } catch (JMException e) {
            throw new IllegalStateException("HotSpot does not show its compiler's queue", e);
        }
    }
}
