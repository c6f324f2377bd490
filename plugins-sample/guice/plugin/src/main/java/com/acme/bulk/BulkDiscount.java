package com.acme.bulk;

import com.acme.till.Discount;
import com.acme.till.PriceList;
import dev.mortise.Export;
import dev.mortise.ImportingConstructor;

/** Every tenth item is free. The price list comes from Guice. */
@Export(Discount.class)
public final class BulkDiscount implements Discount {
  private final PriceList prices;

  @ImportingConstructor
  public BulkDiscount(PriceList prices) {
    this.prices = prices;
  }

  @Override
  public long centsOff(int items) {
    return items / 10 * prices.centsPerItem();
  }
}
