/** Helpers shared between packages. Not part of the API: any release may change them. */
@NullMarked
package org.epinote.internal;

import org.jspecify.annotations.NullMarked;
