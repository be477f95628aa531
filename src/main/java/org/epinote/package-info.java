/** What every package shares: results that become tables, and the error for bad input. */
@NullMarked
package org.epinote;

import org.jspecify.annotations.NullMarked;
