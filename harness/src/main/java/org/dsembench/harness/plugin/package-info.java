/** Samplers that the user adds, and the record of which version of each made a study's runs. */
@NullMarked
package org.dsembench.harness.plugin;

import org.jspecify.annotations.NullMarked;
