package com.acme.till;

/** What plug-ins offer. */
public interface Discount {
  /** Returns the cents to take off the price of a number of items. */
  long centsOff(int items);
}
