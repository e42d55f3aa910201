package travel;

final class CashMethods {
  static String describe(Cash payment) {
    return "Cash of " + payment.amount();
  }
}
