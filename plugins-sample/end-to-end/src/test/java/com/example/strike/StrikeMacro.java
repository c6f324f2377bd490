package com.example.strike;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Macro;
import dev.mortise.sample.wiki.Rule;
import java.util.List;

@Export(Macro.class)
public class StrikeMacro implements Macro {
  @Override
  public String name() {
    return "strike";
  }

  @Override
  public List<Rule> rules() {
    return List.of(new Rule("strike", "~~([^~\n]+)~~"));
  }
}
