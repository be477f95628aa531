package org.epinote.cli;

import java.io.PrintWriter;
import java.util.Locale;
import org.epinote.internal.Progress;

/** One line of progress that rewrites itself. It stays out of logs and pipes. */
final class TerminalProgress implements Progress.View {
    private final PrintWriter err;
    private final boolean watched = isWatched();
    private int width;

    TerminalProgress(PrintWriter err) {
        this.err = err;
    }

    // The launcher sets the variable when only standard output is redirected, which Java cannot tell.
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isWatched() {
        String hint = System.getenv("EPINOTE_PROGRESS");
        return hint == null ? System.console() != null : hint.equals("1");
    }

    @Override
    public void show(String task, long done, long total) {
        String line = String.format(Locale.ROOT, "%s: %,d of %,d", task, done, total);
        width = Math.max(width, line.length());
        print(line);
    }

    @Override
    public void clear() {
        print(" ".repeat(width) + "\r");
    }

    private void print(String line) {
        if (watched) {
            err.print("\r" + line);
            err.flush();
        }
    }
}
