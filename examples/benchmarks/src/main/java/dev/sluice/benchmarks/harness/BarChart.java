package dev.sluice.benchmarks.harness;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** An SVG chart of horizontal bars, in panels that each have their own scale from zero. */
public final class BarChart {
  private static final int PANEL_WIDTH = 480;
  private static final int LABEL_WIDTH = 140;
  private static final int BAR_WIDTH = 250;
  private static final int LINE = 20;

  /** A bar, which stands out if it is ours. */
  public record Bar(String label, double value, boolean ours) {}

  /** Bars that share a scale. */
  public record Panel(String title, List<Bar> bars) {}

  private BarChart() {}

  /** Draws the panels two abreast, with the longest bar of each on top. */
  public static String draw(String title, List<Panel> panels) {
    StringBuilder body = new StringBuilder(text(16, 28, "font-size='16' font-weight='600'", title));
    int top = 60;
    int bottom = top;
    for (int i = 0; i < panels.size(); i++) {
      top = i % 2 == 0 ? bottom : top;
      body.append(panel(panels.get(i), 16 + i % 2 * PANEL_WIDTH, top));
      bottom = Math.max(bottom, top + (panels.get(i).bars().size() + 2) * LINE);
    }
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d'
            font-family='sans-serif' font-size='12' fill='#1f2328'>
        <rect width='100%%' height='100%%' fill='white'/>
        %s</svg>
        """,
        2 * PANEL_WIDTH + 16,
        bottom - LINE,
        body);
  }

  private static String panel(Panel panel, int left, int top) {
    StringBuilder svg = new StringBuilder(text(left, top, "font-weight='600'", panel.title()));
    List<Bar> bars =
        panel.bars().stream().sorted(Comparator.comparingDouble(Bar::value).reversed()).toList();
    int x = left + LABEL_WIDTH;
    int y = top;
    for (Bar bar : bars) {
      y += LINE;
      int width = (int) Math.max(1, Math.round(BAR_WIDTH * bar.value() / bars.get(0).value()));
      svg.append(text(x - 8, y, "text-anchor='end'", bar.label()))
          .append(
              String.format(
                  Locale.ROOT,
                  "<rect x='%d' y='%d' width='%d' height='14' fill='%s'/>\n",
                  x,
                  y - 11,
                  width,
                  bar.ours() ? "#0b6bcb" : "#b6bec8"))
          .append(text(x + width + 6, y, "fill='#57606a'", MarkdownTable.whole(bar.value())));
    }
    return svg.toString();
  }

  private static String text(int x, int y, String style, String content) {
    String escaped = content.replace("&", "&amp;").replace("<", "&lt;");
    return "<text x='" + x + "' y='" + y + "' " + style + ">" + escaped + "</text>\n";
  }
}
