/** Makes results draw themselves in the JJava kernel, which loads it with the jar. It has nothing to call. */
@NullMarked
package org.epinote.jupyter;

import org.jspecify.annotations.NullMarked;
