package org.dsembench.harness.catalog.plugin;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.dsembench.samplers.Sampler;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Loads a plug-in's classes, with its calls that would end the process turned into exceptions. Those fail one run,
 * where {@code System.exit(0)} would end a study as if all had gone well. No other instruction changes, so neither does
 * its speed.
 */
public final class PluginLoader extends URLClassLoader {
    /** Marks a plug-in's frames in a stack trace. */
    private static final String NAME = "dsembench-plugin";

    private static final Set<String> EXITS =
            Set.of("java/lang/System.exit", "java/lang/Runtime.exit", "java/lang/Runtime.halt");

    /** A call by which work may reach one of Java's fork-join pools, as its class and method. */
    private static final Pattern FORK_JOIN_CALL =
            Pattern.compile("java/.*(\\.parallel|ForkJoin|Recursive|Async|WorkStealing|Virtual).*");

    private final Map<Class<?>, Stopwatch> loadingBySampler = new ConcurrentHashMap<>();
    private volatile boolean usesForkJoinPools;

    static {
        registerAsParallelCapable();
    }

    PluginLoader(Path jar) throws IOException {
        super(NAME, new URL[] {jar.toUri().toURL()}, PluginLoader.class.getClassLoader());
    }

    /** The stopwatch that timed the making of a sampler, if it is a plug-in's. */
    static Optional<Stopwatch> loading(Sampler sampler) {
        return sampler.getClass().getClassLoader() instanceof PluginLoader loader
                ? Optional.ofNullable(loader.loadingBySampler.get(sampler.getClass()))
                : Optional.empty();
    }

    /** Times the making of one of the jar's samplers. */
    <T> T timeLoading(Class<? extends Sampler> type, Supplier<T> making) {
        return loadingBySampler
                .computeIfAbsent(type, absent -> new Stopwatch(new PluginThreads(this)))
                .timePreparing(making);
    }

    /** Whether the classes loaded so far can hand work to a fork-join pool, whose threads do not show whose work it is. */
    boolean usesForkJoinPools() {
        return usesForkJoinPools;
    }

    /** Whether a thread with this stack is running code of some plug-in. */
    public static boolean isIn(StackTraceElement[] stack) {
        return Arrays.stream(stack).anyMatch(frame -> NAME.equals(frame.getClassLoaderName()));
    }

    /** Whether a thread is in a plug-in's code, and has not gone on from there into the library's. */
    public static boolean isInOwnCode(Thread thread) {
        return isIn(Arrays.stream(thread.getStackTrace())
                .takeWhile(frame -> !frame.getClassName().startsWith(Sampler.class.getPackageName()))
                .toArray(StackTraceElement[]::new));
    }

    /** Stands in for {@link System#exit}. */
    @SuppressWarnings("DoNotCallSuggester")
    public static void refuseExit(int status) {
        throw new IllegalStateException("the sampler tried to end the process, with status " + status);
    }

    /** Stands in for {@link Runtime#exit} and {@link Runtime#halt}. */
    public static void refuseExit(Runtime unused, int status) {
        refuseExit(status);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
            Optional<byte[]> changed = in == null ? Optional.empty() : withoutExits(in.readAllBytes());
            return changed.isEmpty()
                    ? super.findClass(name)
                    : defineClass(
                            name, changed.get(), 0, changed.get().length, new CodeSource(getURLs()[0], (CodeSigner[])
                                    null));
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    /**
     * The class with its exits replaced. It is empty if the class has none, or if ASM cannot read the class; the JVM
     * then says what is wrong with it.
     */
    private Optional<byte[]> withoutExits(byte[] bytecode) {
        ClassWriter writer = new ClassWriter(0);
        ExitReplacer replacer = new ExitReplacer(writer);
        try {
            new ClassReader(bytecode).accept(replacer, 0);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return Optional.empty();
        }
        return replacer.found ? Optional.of(writer.toByteArray()) : Optional.empty();
    }

    private final class ExitReplacer extends ClassVisitor {
        boolean found;

        ExitReplacer(ClassVisitor next) {
            super(Opcodes.ASM9, next);
        }

        @Override
        public MethodVisitor visitMethod(
                int access,
                String name,
                String descriptor,
                @Nullable String signature,
                String @Nullable [] exceptions) {
            return new MethodVisitor(api, super.visitMethod(access, name, descriptor, signature, exceptions)) {
                @Override
                public void visitMethodInsn(int opcode, String owner, String method, String type, boolean isInterface) {
                    if (FORK_JOIN_CALL.matcher(owner + "." + method).matches()) {
                        usesForkJoinPools = true;
                    }
                    if (EXITS.contains(owner + "." + method)) {
                        found = true;
                        String arguments = opcode == Opcodes.INVOKESTATIC ? "(I)V" : "(Ljava/lang/Runtime;I)V";
                        super.visitMethodInsn(
                                Opcodes.INVOKESTATIC,
                                Type.getInternalName(PluginLoader.class),
                                "refuseExit",
                                arguments,
                                false);
                    } else {
                        super.visitMethodInsn(opcode, owner, method, type, isInterface);
                    }
                }
            };
        }
    }
}
