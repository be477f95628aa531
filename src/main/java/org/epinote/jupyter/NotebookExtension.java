package org.epinote.jupyter;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;
import org.epinote.Tabular;
import org.epinote.dashboard.Dashboard;
import org.epinote.internal.Numbers;
import org.epinote.internal.Progress;
import org.epinote.internal.TextTable;
import org.epinote.plot.Figure;
import tech.tablesaw.api.Table;

/** Registers the renderers. It is public only because the kernel finds it as a service. */
public final class NotebookExtension implements Extension {
    @Override
    public void install(BaseKernel kernel) {
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        Progress.showWith(() -> new NotebookProgress(kernel));
        register(
                kernel,
                Tabular.class,
                MIMEType.TEXT_HTML,
                (result, out) -> out.putHTML(Html.table(result.toTable(), result.warnings())));
        register(kernel, Table.class, MIMEType.TEXT_HTML, (table, out) -> {
            out.putHTML(Html.table(table, List.of()));
            out.putText(TextTable.of(table));
        });
        register(kernel, Double.class, MIMEType.TEXT_PLAIN, (number, out) -> out.putText(Numbers.readable(number)));
        register(
                kernel,
                Dashboard.class,
                MIMEType.TEXT_HTML,
                (dashboard, out) -> out.putHTML(Html.frame(dashboard.address())));
        register(
                kernel,
                Figure.class,
                MIMEType.IMAGE_PNG,
                (figure, out) -> out.putData(
                        MIMEType.IMAGE_PNG,
                        Base64.getEncoder().encodeToString(figure.toPng()),
                        Map.of("width", figure.width())));
    }

    private static <T> void register(
            BaseKernel kernel, Class<T> type, MIMEType preferred, BiConsumer<T, DisplayData> render) {
        kernel.getRenderer()
                .createRegistration(type)
                .preferring(preferred)
                .register((value, context) -> render.accept(value, context.getOutputContainer()));
    }
}
