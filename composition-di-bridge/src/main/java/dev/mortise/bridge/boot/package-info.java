/** Auto-configuration for Spring Boot 3.5 and 4. */
@NullMarked
package dev.mortise.bridge.boot;

import org.jspecify.annotations.NullMarked;
