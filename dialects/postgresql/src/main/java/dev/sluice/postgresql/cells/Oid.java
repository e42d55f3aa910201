package dev.sluice.postgresql.cells;

import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The ids of the built-in types that Sluice decodes. */
final class Oid {
  static final int BOOL = 16;
  static final int BYTEA = 17;
  static final int CHAR = 18;
  static final int NAME = 19;
  static final int INT8 = 20;
  static final int INT2 = 21;
  static final int INT4 = 23;
  static final int TEXT = 25;
  static final int OID = 26;
  static final int JSON = 114;
  static final int XML = 142;
  static final int MONEY = 790;
  static final int BOX_ARRAY = 1020;
  static final int FLOAT4 = 700;
  static final int FLOAT8 = 701;
  static final int UNKNOWN = 705;
  static final int BPCHAR = 1042;
  static final int VARCHAR = 1043;
  static final int DATE = 1082;
  static final int TIME = 1083;
  static final int TIMESTAMP = 1114;
  static final int TIMESTAMPTZ = 1184;
  static final int INTERVAL = 1186;
  static final int NUMERIC = 1700;
  static final int VOID = 2278;
  static final int UUID = 2950;
  static final int JSONB = 3802;

  private static final int FIRST_USER_TYPE = 16_384;

  private Oid() {}

  static boolean isUserDefined(int oid) {
    return oid < 0 || oid >= FIRST_USER_TYPE;
  }

  /**
   * The element type of an array type, or 0. Any other type is taken for an array of an unknown
   * type if an array is wanted.
   */
  static int elementOf(int oid, @Nullable SqlType wanted) {
    return switch (oid) {
      case 1000 -> BOOL;
      case 1001 -> BYTEA;
      case 1005 -> INT2;
      case 1007 -> INT4;
      case 1016 -> INT8;
      case 143, 199, 1002, 1003, 1009, 1014, 1015, 3807 -> TEXT;
      case 1021 -> FLOAT4;
      case 1022 -> FLOAT8;
      case 1115 -> TIMESTAMP;
      case 1182 -> DATE;
      case 1183 -> TIME;
      case 1185 -> TIMESTAMPTZ;
      case 1187 -> INTERVAL;
      case 1231 -> NUMERIC;
      case 2951 -> UUID;
      default -> wanted != null && wanted.array() ? UNKNOWN : 0;
    };
  }

  /** Whether a cell is wanted as one text, whatever its type. */
  static boolean wantsText(@Nullable SqlType wanted) {
    return wanted != null && wanted.kind() == Kind.TEXT && !wanted.array();
  }
}
