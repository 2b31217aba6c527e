/** A fit's page. */
@NullMarked
package org.dsembench.harness.tools.fit.page;

import org.jspecify.annotations.NullMarked;
