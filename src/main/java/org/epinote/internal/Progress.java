package org.epinote.internal;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tracks long work: shows how far it is once it has run for a moment, and stops it when the thread that started it is
 * interrupted. Worker threads may share one.
 */
public final class Progress implements AutoCloseable {
    /** Where one piece of work shows itself. */
    public interface View {
        void show(String task, long done, long total);

        void clear();
    }

    private static final long QUIET_NANOS = 1_000_000_000L;
    private static final long REFRESH_NANOS = 250_000_000L;

    // The library's only global: a process has one front, and a cell should not have to pass it around.
    private static volatile @Nullable Supplier<View> views;

    private final Thread owner = Thread.currentThread();
    private final String task;
    private final long total;
    private long done;
    private long nextShow = System.nanoTime() + QUIET_NANOS;
    private @Nullable View view;
    private boolean closed;

    private Progress(String task, long total) {
        this.task = task;
        this.total = total;
    }

    public static Progress start(String task, long total) {
        return new Progress(task, total);
    }

    /** Lets a front show progress. Until one does, work is silent. */
    public static void showWith(Supplier<View> front) {
        views = front;
    }

    /** Throws {@link CancellationException} if the current thread is interrupted. */
    public static void stopIfInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Interrupted.");
        }
    }

    /** Counts one unit as done, or throws {@link CancellationException} after an interrupt or once closed. */
    public synchronized void advance() {
        if (closed || owner.isInterrupted()) {
            throw new CancellationException(task + " was interrupted after " + done + " of " + total + ".");
        }
        done++;
        Supplier<View> front = views;
        if (front != null && System.nanoTime() - nextShow >= 0) {
            nextShow = System.nanoTime() + REFRESH_NANOS;
            if (view == null) {
                view = front.get();
            }
            view.show(task, done, total);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (view != null) {
            view.clear();
            view = null;
        }
    }
}
