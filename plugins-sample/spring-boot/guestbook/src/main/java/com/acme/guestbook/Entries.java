package com.acme.guestbook;

import java.util.List;
import org.springframework.data.repository.CrudRepository;

interface Entries extends CrudRepository<Entry, Long> {
  List<Entry> findTop20ByOrderByIdDesc();
}
