/** The command line. Its subcommands and flags are the API, not its classes. */
@NullMarked
package org.epinote.cli;

import org.jspecify.annotations.NullMarked;
