package org.epinote.jupyter;

import java.util.Locale;
import java.util.UUID;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.epinote.internal.Progress;

/** A progress bar under the running cell, which is gone when the work is. */
final class NotebookProgress implements Progress.View {
    private final BaseKernel kernel;
    private final String id = UUID.randomUUID().toString();
    private boolean shown;

    NotebookProgress(BaseKernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public void show(String task, long done, long total) {
        String text = String.format(Locale.ROOT, "%s: %,d of %,d", task, done, total);
        DisplayData data = new DisplayData(text);
        data.putHTML("<progress value=\"" + done + "\" max=\"" + total + "\"></progress> " + Html.escape(text));
        send(data);
    }

    @Override
    public void clear() {
        send(new DisplayData(""));
    }

    private void send(DisplayData data) {
        if (shown) {
            kernel.getIO().display.updateDisplay(id, data);
        } else {
            // Not setDisplayId, whose return type differs between releases of the kernel.
            data.putTransientData("display_id", id);
            kernel.display(data);
            shown = true;
        }
    }
}
