package dev.sluice.documents.internal.csv;

/** Keeps a spreadsheet from running text as a formula, by a leading apostrophe. */
final class FormulaGuard {
  private FormulaGuard() {}

  static String add(String text) {
    return isNeeded(text) ? "'" + text : text;
  }

  static String remove(String text) {
    return text.startsWith("'") && isNeeded(text) ? text.substring(1) : text;
  }

  /** Text that already looks guarded is guarded again, so that removing is exact. */
  private static boolean isNeeded(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c != '\'' && c != ' ') {
        return "=+-@\t\r\n".indexOf(c) >= 0;
      }
    }
    return false;
  }
}
