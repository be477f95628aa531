/** The network simulator in a browser or a notebook. Start at {@link org.epinote.dashboard.Dashboard}. */
@NullMarked
package org.epinote.dashboard;

import org.jspecify.annotations.NullMarked;
