package com.acme;

public interface Greeter { // the contract
  String greet(String name);
}
