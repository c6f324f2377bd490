package com.acme.till;

/** What the application offers to plug-ins, as a Guice binding. */
public record PriceList(long centsPerItem) {}
