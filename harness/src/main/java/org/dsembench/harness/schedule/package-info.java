/** Plans a study's runs and spreads their chains over the cores, with a fair clock and seeds that depend on no order. */
@NullMarked
package org.dsembench.harness.schedule;

import org.jspecify.annotations.NullMarked;
