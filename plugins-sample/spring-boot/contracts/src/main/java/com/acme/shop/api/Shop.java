package com.acme.shop.api;

/** What the application offers to plug-ins, as a Spring bean. */
public interface Shop {
  /** Returns the shop's name. */
  String name();
}
