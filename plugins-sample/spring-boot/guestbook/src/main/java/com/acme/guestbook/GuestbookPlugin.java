package com.acme.guestbook;

import dev.mortise.bridge.spring.SpringPlugin;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;

/** A plug-in with a page, a controller and a table of its own. */
@SpringPlugin
@EnableJpaRepositories
public class GuestbookPlugin {}
