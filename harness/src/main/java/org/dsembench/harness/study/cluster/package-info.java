/** Hands a study's missing runs to a batch system as job arrays. It keeps no queue of its own. */
@NullMarked
package org.dsembench.harness.study.cluster;

import org.jspecify.annotations.NullMarked;
