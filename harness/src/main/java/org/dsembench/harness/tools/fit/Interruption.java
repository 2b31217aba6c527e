package org.dsembench.harness.tools.fit;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Catches the signals that would end the process, so that a fit can deliver the draws that it has. A second Ctrl-C ends
 * the process as usual. A shutdown hook could not see that one, so this class uses {@code sun.misc.Signal}, which Java
 * keeps for want of a replacement (JEP 260). It does so by reflection, since javac's warning cannot be turned off.
 */
public final class Interruption implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Interruption.class);

    /** A signal often arrives twice, from the terminal and from a parent process. One this soon is not a second one. */
    private static final long ECHO_NANOS = 1_000_000_000;

    private final Map<Signal, Object> usualHandlers = new EnumMap<>(Signal.class);
    private volatile OptionalInt exitStatus = OptionalInt.empty();
    private long firstSignalNanos;

    /** The signals, each with the status of a process that it ends. */
    private enum Signal {
        HUP(129),
        INT(130),
        TERM(143);

        final int exitStatus;

        Signal(int exitStatus) {
            this.exitStatus = exitStatus;
        }
    }

    /** Catches signals until it is closed. One that the process was started to ignore stays ignored. */
    public Interruption() {
        for (Signal signal : Signal.values()) {
            InvocationHandler handler = (proxy, method, arguments) -> {
                receive(signal);
                return null;
            };
            install(signal, type -> Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler))
                    .ifPresent(usual -> usualHandlers.put(signal, usual));
        }
    }

    public boolean happened() {
        return exitStatus.isPresent();
    }

    /** The status with which the first signal would have ended the process, if there was one. */
    public OptionalInt exitStatus() {
        return exitStatus;
    }

    @Override
    public void close() {
        usualHandlers.forEach((signal, usual) -> install(signal, type -> usual));
    }

    private synchronized void receive(Signal signal) {
        if (!happened()) {
            LOG.warn("Interrupted. Any draws so far will be summarised; press Ctrl-C again to quit without them.");
            firstSignalNanos = System.nanoTime();
            exitStatus = OptionalInt.of(signal.exitStatus);
        } else if (signal == Signal.INT && System.nanoTime() - firstSignalNanos > ECHO_NANOS) {
            System.exit(signal.exitStatus);
        }
    }

    /**
     * Sets a signal's handler, and returns the earlier one unless the signal cannot be caught.
     *
     * @param handler gives an instance of the interface {@code sun.misc.SignalHandler}
     */
    private static Optional<Object> install(Signal signal, Function<Class<?>, Object> handler) {
        try {
            Class<?> signalType = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Object named = signalType.getConstructor(String.class).newInstance(signal.name());
            return Optional.ofNullable(signalType
                    .getMethod("handle", signalType, handlerType)
                    .invoke(null, named, handler.apply(handlerType)));
        } catch (ReflectiveOperationException e) {
            LOG.debug("the signal {} cannot be caught here", signal, e);
            return Optional.empty();
        }
    }
}
