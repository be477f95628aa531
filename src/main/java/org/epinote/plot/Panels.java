package org.epinote.plot;

import java.awt.Graphics2D;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Figures in a row or a column. */
final class Panels extends Figure {
    private final List<Figure> panels;
    private final boolean row;

    Panels(List<Figure> panels, boolean row) {
        this.panels = panels;
        this.row = row;
    }

    @Override
    public String title() {
        return panels.stream().map(Figure::title).collect(Collectors.joining("; "));
    }

    @Override
    public int height() {
        IntStream heights = panels.stream().mapToInt(Figure::height);
        return row ? heights.max().orElseThrow() * 9 / 10 : heights.sum();
    }

    @Override
    void paint(Graphics2D g, int width, int height) {
        int offset = 0;
        for (Figure panel : panels) {
            int size = row ? width / panels.size() : panel.height() * height / height();
            Graphics2D part = (Graphics2D) g.create();
            part.translate(row ? offset : 0, row ? 0 : offset);
            panel.paint(part, row ? size : width, row ? height : size);
            part.dispose();
            offset += size;
        }
    }
}
