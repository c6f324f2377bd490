package dev.mortise.tests.boot.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

/** The host's own entity. */
@Entity
public class Item {
  @Id @GeneratedValue Long id;
}
