package com.acme.api;

import com.acme.library.Money;
import java.util.List;

/** A contract with a library type in its signature. */
public interface Shop {
  List<Money> prices();
}
