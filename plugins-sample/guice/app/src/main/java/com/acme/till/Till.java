package com.acme.till;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Set;

/** Knows nothing of Mortise, yet its set of discounts follows the plug-in folder. */
@Singleton
final class Till {
  private final PriceList prices;
  private final Set<Discount> discounts;

  @Inject
  Till(PriceList prices, Set<Discount> discounts) {
    this.prices = prices;
    this.discounts = discounts;
  }

  long centsFor(int items) {
    return items * prices.centsPerItem()
        - discounts.stream().mapToLong(discount -> discount.centsOff(items)).sum();
  }
}
