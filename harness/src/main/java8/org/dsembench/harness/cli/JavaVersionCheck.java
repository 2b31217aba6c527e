package org.dsembench.harness.cli;

/** The jar's entry point. It is compiled for Java 8, so that an old Java can run it and say that it is too old. */
public final class JavaVersionCheck {
    private JavaVersionCheck() {}

    public static void main(String[] args) {
        String version = System.getProperty("java.specification.version").replaceFirst("^1\\.", "");
        if (Integer.parseInt(version) < 17) {
            System.err.println("error: dsembench needs Java 17 or later, and this is version " + version + ".");
            System.exit(2);
        }
        Main.main(args);
    }
}
