/** Turns expression graphs into vector bytecode, and gets it through the JIT compiler. Nothing here knows of DSEMs. */
@NullMarked
package org.dsembench.samplers.compile.jvm;

import org.jspecify.annotations.NullMarked;
