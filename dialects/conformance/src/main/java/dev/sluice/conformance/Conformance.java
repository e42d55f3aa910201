package dev.sluice.conformance;

import dev.sluice.annotation.Machinery;
import org.junit.jupiter.api.Nested;

/** The whole suite. A dialect's test class extends it and names its backend. */
@Machinery
public abstract class Conformance {
  private final Backend backend;

  /** The suite on that backend. */
  protected Conformance(Backend backend) {
    this.backend = backend;
  }

  @Nested
  final class Types extends TypeTests {
    Types() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Zones extends ZoneTests {
    Zones() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Shapes extends MappingTests {
    Shapes() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Writes extends WriteTests {
    Writes() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class WritePaths extends WritePathTests {
    WritePaths() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class WriteOutcomes extends OutcomeTests {
    WriteOutcomes() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Batches extends BatchTests {
    Batches() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Queries extends QueryTests {
    Queries() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class QueryRefusals extends QueryRefusalTests {
    QueryRefusals() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class ComputedFields extends ExpressionTests {
    ComputedFields() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class ReadPaths extends ReadPathTests {
    ReadPaths() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Projections extends ProjectionTests {
    Projections() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class PartialLists extends PartialListTests {
    PartialLists() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class ReturnedRows extends ReturningTests {
    ReturnedRows() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Authors extends AuthorTests {
    Authors() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Locks extends LockTests {
    Locks() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Pages extends PageTests {
    Pages() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class LongLists extends LongListTests {
    LongLists() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class WritingFunctions extends WritingFunctionTests {
    WritingFunctions() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class OwnSql extends PlainSqlTests {
    OwnSql() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Binaries extends BinaryTests {
    Binaries() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class BinaryLimits extends BinaryLimitTests {
    BinaryLimits() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Transactions extends TransactionTests {
    Transactions() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class TransactionBoundaries extends TransactionBoundaryTests {
    TransactionBoundaries() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Pool extends ConnectionTests {
    Pool() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Endings extends EndingTests {
    Endings() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Loads extends LoadTests {
    Loads() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class LoadLimits extends LoadLimitTests {
    LoadLimits() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Faults extends FaultTests {
    Faults() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Guarantees extends GuaranteeTests {
    Guarantees() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Lookups extends LookupTests {
    Lookups() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class SurprisingRules extends SurprisingRuleTests {
    SurprisingRules() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class RowOrders extends RowOrderTests {
    RowOrders() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class SelfReferences extends SelfReferenceTests {
    SelfReferences() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class TextKeys extends TextKeyTests {
    TextKeys() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Relations extends RelationTests {
    Relations() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class TreeWrites extends TreeTests {
    TreeWrites() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class GraphWrites extends GraphWriteTests {
    GraphWrites() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class JoinedRows extends JoinTests {
    JoinedRows() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Hierarchies extends InheritanceTests {
    Hierarchies() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Units extends UnitOfWorkTests {
    Units() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Graphs extends GraphTests {
    Graphs() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Schemas extends SchemaTests {
    Schemas() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class SchemaLimits extends SchemaLimitTests {
    SchemaLimits() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class Migrations extends MigrationTests {
    Migrations() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class MigratedRules extends MigrationRuleTests {
    MigratedRules() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class ExistingTables extends ExistingTableTests {
    ExistingTables() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class ExistingClasses extends ExistingClassTests {
    ExistingClasses() {
      super(Conformance.this.backend);
    }
  }

  @Nested
  final class ColumnTypes extends ColumnTypeTests {
    ColumnTypes() {
      super(Conformance.this.backend);
    }
  }
}
