package dev.mortise.bridge.spring;

import dev.mortise.Eager;
import dev.mortise.definition.Embeds;
import jakarta.inject.Named;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;
import org.springframework.stereotype.Component;

/**
 * Gives a plug-in an application context of its own, which scans the package of this class and sees
 * the host's visible beans. The host's server serves its controllers, routes and static files. A
 * component or a {@code @Bean} method that also has {@code @Export} is that export.
 *
 * <pre>
 * &#64;SpringPlugin
 * public class ShopPlugin {}
 * </pre>
 *
 * <p>The context is started, swapped, drained and closed as a part is. Put {@code @Exclusive} on
 * the class if two versions must not run at once.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Configuration
@ComponentScan
@ConfigurationPropertiesScan
@Eager
@Embeds(
    value = SpringModule.class,
    managed = {Component.class, Named.class, org.springframework.context.annotation.Bean.class})
public @interface SpringPlugin {}
