<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <uri name="urn:visits-context" uri="context.json"/>
  <uri name="urn:staff" uri="staff.ofn"/>
</catalog>
