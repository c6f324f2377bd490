package dev.mortise.tests.boot.shop;

import org.springframework.data.jpa.repository.JpaRepository;

/** The host's own repository. */
public interface Items extends JpaRepository<Item, Long> {}
