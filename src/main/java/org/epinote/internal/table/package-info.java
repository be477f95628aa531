/** Reads tables as people save them. Not part of the API. */
@NullMarked
package org.epinote.internal.table;

import org.jspecify.annotations.NullMarked;
