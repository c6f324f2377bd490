package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;

@Library(
    name = "Lucene",
    jars = {"lucene-core"})
@Export(Work.class)
public class UsesLucene implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    try (Analyzer analyzer = new StandardAnalyzer();
        IndexWriter writer =
            new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig(analyzer))) {
      writer.addDocument(List.of(new TextField("name", TEXT, Field.Store.YES)));
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        int found =
            new IndexSearcher(reader)
                .search(new TermQuery(new Term("name", TEXT)), 1)
                .scoreDocs[0]
                .doc;
        return reader.storedFields().document(found).get("name");
      }
    }
  }
}
