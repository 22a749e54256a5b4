<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui" onLoad="SmoothplanRibbon.OnLoad">
  <ribbon>
    <tabs>
      <tab id="smoothplanTab" label="smoothplan">
        <group id="smoothplanPlan" label="Plan">
          <button id="smoothplanSolve" label="Solve" size="large" imageMso="MacroPlay" onAction="SmoothplanRibbon.OnSolve" supertip="Find the cheapest plan and add it to this workbook."/>
          <button id="smoothplanCancel" label="Cancel" size="large" imageMso="CancelRequest" onAction="SmoothplanRibbon.OnCancel" supertip="Stop a long solve. On Windows, press Esc."/>
          <button id="smoothplanCheck" label="Check inputs" size="large" imageMso="DataValidation" onAction="SmoothplanRibbon.OnCheck" supertip="List every problem in the inputs. Changes none of them."/>
          <menu id="smoothplanNew" label="New plan" size="large" imageMso="FileNew">
            <button id="smoothplanBlank" label="Blank plan" tag="blank" onAction="SmoothplanRibbon.OnNewPlan"/>
            <menuSeparator id="smoothplanExamples"/>
            <button id="smoothplanPaper" label="Example: three periods" tag="paper" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanSeasonal" label="Example: a seasonal year" tag="seasonal" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanProducts" label="Example: several products" tag="products" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanWorkforce" label="Example: hiring and layoffs" tag="workforce" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanCurve" label="Example: a cost curve" tag="cost-curve" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanWarehouse" label="Example: a trading warehouse" tag="warehouse" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanReservoir" label="Example: a reservoir" tag="reservoir" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanShop" label="Example: a machine shop with prices" tag="machine-shop" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanLots" label="Example: set-ups and lots" tag="lots" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanParts" label="Example: components" tag="components" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanLines" label="Example: lines and a supplier" tag="lines" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanShifts" label="Example: shifts that open and close" tag="shifts" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanTemps" label="Example: staff and temps" tag="temps" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanFactory" label="Example: a factory of 50 products" tag="factory" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanOwn" label="Example: your own layout" tag="own-layout" onAction="SmoothplanRibbon.OnNewPlan"/>
            <button id="smoothplanMonth" label="Example: a planner's month" tag="month" onAction="SmoothplanRibbon.OnNewPlan"/>
          </menu>
          <menu id="smoothplanAdd" label="Add a sheet" size="large" imageMso="TableInsert">
            <button id="smoothplanAddLinks" label="Links" tag="add-links" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddMyPlan" label="My plan" tag="add-my-plan" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddWhatIf" label="What if" tag="add-what-if" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddProducts" label="Products" tag="add-products" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddWorkforce" label="Workforce" tag="add-workforce" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddResources" label="Resources" tag="add-resources" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddComponents" label="Components" tag="add-components" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddRoutes" label="Routes" tag="add-routes" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddRules" label="Rules" tag="add-rules" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddCostCurve" label="Cost curve" tag="add-cost-curve" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddCommitments" label="Commitments" tag="add-commitments" onAction="SmoothplanRibbon.OnAddSheet"/>
            <button id="smoothplanAddSettings" label="Settings" tag="add-settings" onAction="SmoothplanRibbon.OnAddSheet"/>
          </menu>
          <menu id="smoothplanUse" label="Use as" size="large" imageMso="NameDefine" supertip="Select figures on a sheet of your own, and say what they are. This adds a row to the sheet Links.">@USE AS@</menu>
          <button id="smoothplanAdopt" label="Use this workbook" size="large" imageMso="SheetInsert" onAction="SmoothplanRibbon.OnAdopt" supertip="Find the demand, capacities and rates in this workbook, and propose links that point at them. Your own sheets do not change."/>
          <menu id="smoothplanHelp" label="Help" size="large" imageMso="Help">
            <button id="smoothplanHowTo" label="How to plan" onAction="SmoothplanRibbon.OnHelp"/>
            <button id="smoothplanSelfTest" label="Self-test" onAction="SmoothplanRibbon.OnSelfTest" supertip="Try Solve, Check inputs, Add a sheet and Use as in this Excel, on scratch workbooks, and write a page of what passed. Your workbooks do not change."/>
          </menu>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
