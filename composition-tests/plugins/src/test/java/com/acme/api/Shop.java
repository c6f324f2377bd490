package com.acme.api;

import java.util.List;
import com.acme.library.Money;

/** A contract with a library type in its signature. */
public interface Shop {
  List<Money> prices();
}
