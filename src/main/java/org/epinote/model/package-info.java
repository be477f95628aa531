/** Compartment models declared as flows, with control schedules and integration. Start at {@link org.epinote.model.Model} or {@link org.epinote.model.Seird}. */
@NullMarked
package org.epinote.model;

import org.jspecify.annotations.NullMarked;
