package travel;

final class CardMethods {
  static String describe(Card payment) {
    return "Card of " + payment.amount();
  }
}
