package travel;

import java.math.BigDecimal;

final class PaymentMethods {
  static BigDecimal plus(Payment payment, int cents) {
    return payment.amount().add(BigDecimal.valueOf(cents, 2));
  }
}
