package com.acme.shop;

import com.acme.shop.api.Shop;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** An ordinary Boot application. application.properties names its plug-in folder. */
@SpringBootApplication
public class ShopApplication {
  public static void main(String[] arguments) {
    SpringApplication.run(ShopApplication.class, arguments);
  }

  @Bean
  Shop shop(@Value("${shop.name}") String name) {
    return () -> name;
  }
}
