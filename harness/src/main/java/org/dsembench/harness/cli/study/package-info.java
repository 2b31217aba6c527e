/** The commands that plan, run, store and report a study. */
@NullMarked
package org.dsembench.harness.cli.study;

import org.jspecify.annotations.NullMarked;
