package dev.mortise.internal.binding;

import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/** Gathers changes to the lists of exporters and importers, so that each list is copied once. */
final class IndexUpdate {
  private final Map<String, List<Match>> newExporters = new HashMap<>();
  private final Map<String, List<Part>> newImporters = new HashMap<>();
  private final Map<String, List<Match>> oldExporters = new HashMap<>();
  private final Map<String, List<Part>> oldImporters = new HashMap<>();

  void addExporter(Binding binding) {
    for (Match match : binding.offered) {
      listOf(newExporters, Tables.bucketOf(match.offer)).add(match);
    }
  }

  void removeExporter(Binding binding) {
    for (Match match : binding.offered) {
      listOf(newExporters, Tables.bucketOf(match.offer));
      listOf(oldExporters, Tables.bucketOf(match.offer)).add(match);
    }
  }

  void addImporter(Part part) {
    for (int i = 0; i < part.needs.size(); i++) {
      if (part.needs.get(i).source == PartImport.Source.EXPORTS && part.needs.get(i).isBound()) {
        listOf(newImporters, part.needs.get(i).contract.bucket).add(part);
      }
    }
  }

  void removeImporter(Part part) {
    for (PartImport need : part.needs) {
      listOf(newImporters, need.contract.bucket);
      listOf(oldImporters, need.contract.bucket).add(part);
    }
  }

  void applyTo(Draft draft) {
    for (Map.Entry<String, List<Match>> bucket : newExporters.entrySet()) {
      List<Match> added = bucket.getValue();
      List<Match> matches = remaining(draft.read().exporters, bucket.getKey(), oldExporters);
      if (added.size() * 8 < matches.size()) {
        for (Match match : added) {
          int position = Collections.binarySearch(matches, match, Match.ORDER);
          matches.add(position < 0 ? -position - 1 : position + 1, match);
        }
      } else {
        matches.addAll(added);
        if (matches.size() > 1) {
          matches.sort(Match.ORDER);
        }
      }
      store(draft.write().exporters, bucket.getKey(), matches);
    }
    for (Map.Entry<String, List<Part>> bucket : newImporters.entrySet()) {
      List<Part> parts = remaining(draft.read().importers, bucket.getKey(), oldImporters);
      parts.addAll(bucket.getValue());
      store(draft.write().importers, bucket.getKey(), parts);
    }
    newExporters.clear();
    newImporters.clear();
    oldExporters.clear();
    oldImporters.clear();
  }

  private static <T> List<T> remaining(
      CowMap<String, List<T>> index, String bucket, Map<String, List<T>> removed) {
    List<T> remaining = new ArrayList<>(index.getOrDefault(bucket, List.of()));
    List<T> gone = removed.get(bucket);
    if (gone != null) {
      remaining.removeAll(new HashSet<>(gone));
    }
    return remaining;
  }

  private static <T> void store(CowMap<String, List<T>> index, String bucket, List<T> list) {
    if (list.isEmpty()) {
      index.remove(bucket);
    } else {
      index.put(bucket, list);
    }
  }

  private static <T> List<T> listOf(Map<String, List<T>> lists, String bucket) {
    List<T> list = lists.get(bucket);
    if (list == null) {
      list = new ArrayList<>(2);
      lists.put(bucket, list);
    }
    return list;
  }
}
